using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DcDsl.Models;

/// <summary>A transform of any length, as a convolution with a chirp that is worked out at a power of 2.</summary>
internal sealed class Bluestein : LineTransform
{
    private readonly MixedRadix _padded;
    private readonly Complex[] _chirp;
    private readonly Complex[] _response;

    public Bluestein(int length)
        : base([.. Enumerable.Range(0, length)], 2 * Padded(length))
    {
        int padded = Padded(length);
        _padded = new MixedRadix(padded);
        _chirp = [.. Slots.Select(k => Root((long)k * k, 2L * length))];
        var kernel = new Quad[padded];
        for (int k = 0; k < length; k++)
        {
            kernel[_padded.Slots[k]] = kernel[_padded.Slots[(padded - k) % padded]] =
                new(Vector256.Create(_chirp[k].Real), Vector256.Create(-_chirp[k].Imaginary));
        }

        _padded.Run(kernel);
        _response = Array.ConvertAll(kernel, entry => new Complex(entry.Real[0], entry.Imaginary[0]) / padded);
    }

    [MethodImpl(Quad.HotLoop)]
    public override void Run(Span<Quad> line)
    {
        int[] slots = _padded.Slots;
        Span<Quad> spectrum = line.Slice(slots.Length, slots.Length);
        spectrum.Clear();
        for (int k = 0; k < _chirp.Length; k++)
        {
            spectrum[slots[k]] = line[k] * _chirp[k];
        }

        _padded.Run(spectrum);
        for (int k = 0; k < slots.Length; k++)
        {
            line[slots[k]] = (spectrum[k] * _response[k]).Swapped;
        }

        _padded.Run(line);
        for (int k = 0; k < _chirp.Length; k++)
        {
            line[k] = line[k].Swapped * _chirp[k];
        }
    }

    private static int Padded(int length) => (int)BitOperations.RoundUpToPowerOf2((2 * (uint)length) - 1);
}
