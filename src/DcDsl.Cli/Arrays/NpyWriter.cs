using System.Runtime.InteropServices;
using System.Text;

namespace DcDsl.Cli.Arrays;

/// <summary>Writes a .npy file of float64 or complex128, in C order.</summary>
internal static class NpyWriter
{
    // The format asks that the numbers start at a multiple of this.
    private const int Alignment = 64;
    private const int BlockNumbers = 1 << 20;

    public static void Write(Stream stream, NumberArray array)
    {
        string type = (BitConverter.IsLittleEndian ? "<" : ">") + (array.IsComplex ? "c16" : "f8");
        string text = $"{{'descr': '{type}', 'fortran_order': False, 'shape': {NumberArray.Describe(array.Shape)}, }}";
        int front = NpyHeader.Magic.Length + 4;
        int length = ((front + text.Length + Alignment) / Alignment * Alignment) - front;
        stream.Write([.. NpyHeader.Magic, 1, 0, (byte)length, (byte)(length >> 8)]);
        stream.Write(Encoding.ASCII.GetBytes(text.PadRight(length - 1) + "\n"));
        for (int done = 0; done < array.Values.Length; done += BlockNumbers)
        {
            stream.Write(
                MemoryMarshal.AsBytes(array.Values.AsSpan(done, Math.Min(BlockNumbers, array.Values.Length - done))));
        }
    }
}
