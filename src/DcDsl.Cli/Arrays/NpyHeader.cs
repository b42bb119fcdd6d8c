using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using DcDsl.Cli.Output;

namespace DcDsl.Cli.Arrays;

/// <summary>What the front of a .npy file says of the numbers that follow.</summary>
/// <param name="Shape">The length along each index.</param>
/// <param name="Part">The type of an entry, or of each half of a complex one.</param>
/// <param name="IsComplex">Whether an entry is two numbers.</param>
/// <param name="IsSwapped">Whether the byte order is not this machine's.</param>
/// <param name="IsFortran">Whether the first index runs fastest.</param>
internal sealed partial record NpyHeader(int[] Shape, NumberType Part, bool IsComplex, bool IsSwapped, bool IsFortran)
{
    // The header of a plain array has about a hundred bytes. Only one of records comes near this.
    private const int Longest = 1 << 16;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>How many real numbers follow, as a double because a damaged shape may overflow any integer.</summary>
    public double Numbers => Shape.Aggregate(IsComplex ? 2.0 : 1, (count, length) => count * length);

    public static NpyHeader Read(string name, Stream stream)
    {
        string text = ReadText(name, stream);
        if (RecordsPattern().IsMatch(text))
        {
            throw new InputException($"{name} holds records with named fields. Save a plain array of numbers.");
        }

        (Match type, Match order, Match shape) =
            (TypePattern().Match(text), OrderPattern().Match(text), ShapePattern().Match(text));
        if (!type.Success || !order.Success || !shape.Success)
        {
            throw InputException.Damaged(name);
        }

        char kind = type.Groups["kind"].Value[0];
        int size = int.TryParse(type.Groups["size"].ValueSpan, NumberStyles.None, null, out int bytes) ? bytes : 0;
        NumberType part = kind == 'c' && size is 8 or 16 ? new('f', size / 2) : new(kind, size);
        if (!part.IsKnown)
        {
            throw new InputException(kind == 'O'
                ? $"{name} holds pickled Python objects, which are never read. Save a plain array of numbers."
                : $"{name} holds entries of the type {SafeText.Quote(type.Groups["all"].Value)}, " +
                    "but must hold booleans, integers, or real or complex numbers of at most 64 bits a part.");
        }

        int[] lengths =
        [
            .. shape.Groups["length"].Captures.Select(length =>
                int.TryParse(length.ValueSpan, NumberStyles.None, null, out int value)
                    ? value
                    : throw new InputException($"{name} is past the limit of {Limits.Cells:N0} numbers.")),
        ];
        bool isSwapped = type.Groups["order"].Value == (BitConverter.IsLittleEndian ? ">" : "<");
        return new NpyHeader(lengths, part, kind == 'c', isSwapped, order.Groups[1].Value == "True");
    }

    private static string ReadText(string name, Stream stream)
    {
        byte[] front = Take(Magic.Length + 2);
        if (!front.AsSpan().StartsWith(Magic))
        {
            throw new InputException($"{name} is not a .npy file.");
        }

        uint length = front[^2] switch
        {
            1 => BinaryPrimitives.ReadUInt16LittleEndian(Take(2)),
            2 or 3 => BinaryPrimitives.ReadUInt32LittleEndian(Take(4)),
            var version => throw new InputException($"{name} is a .npy file of version {version}; 1 to 3 are read."),
        };
        return length <= Longest ? Encoding.Latin1.GetString(Take((int)length)) : throw InputException.Damaged(name);

        byte[] Take(int count)
        {
            byte[] bytes = new byte[count];
            return stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count
                ? bytes
                : throw InputException.Damaged(name);
        }
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*\[""")]
    private static partial Regex RecordsPattern();

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<all>(?<order>[<>|=]?)(?<kind>[A-Za-z])(?<size>[^'"]*))['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderPattern();

    // Python 2 wrote an L after a long integer.
    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*(?<length>[0-9]+)L?\s*(?:,|(?=\))))*\s*\)""")]
    private static partial Regex ShapePattern();
}
