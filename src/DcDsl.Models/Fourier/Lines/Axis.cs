using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DcDsl.Models;

/// <summary>The unitary transforms of all the rows, or all the columns, of an image.</summary>
/// <param name="transform">That of one line.</param>
/// <param name="lines">How many there are.</param>
/// <param name="across">The distance from one line to the next.</param>
/// <param name="along">The distance from one entry of a line to the next.</param>
internal sealed class Axis(LineTransform transform, int lines, int across, int along)
{
    private const int CacheLine = 64;

    // Columns are taken this many at a time, as each row's share of them is a separate trip to memory.
    private const int Band = 16;

    private readonly int _strips = across == 1 ? Math.Min(Band, lines + Quad.Count - 1) / Quad.Count : 1;

    // One more than it needs, or strips of a power of 2 would all fall on the same sets of the cache.
    private readonly int _pitch = transform.Room + 1;
    private readonly double _scale = 1 / Math.Sqrt(transform.Slots.Length);

    /// <summary>Both spans hold the whole image, and may be the same.</summary>
    [MethodImpl(Quad.HotLoop)]
    public void Transform(ReadOnlySpan<Complex> source, Span<Complex> result, bool isInverse)
    {
        double[] memory = ArrayPool<double>.Shared.Rent(((_strips * _pitch) + 1) * CacheLine / sizeof(double));
        int skipped = (int)(-Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref memory[0]) & (CacheLine - 1));
        Span<Quad> work = MemoryMarshal.Cast<double, Quad>(memory.AsSpan(skipped / sizeof(double)));
        var strips = new Strips(work, isInverse);
        for (int line = 0, count; line < lines; line += count * Quad.Count)
        {
            int band = across == 1 ? Math.Min(_strips, (lines - line) / Quad.Count) : 0;
            ref Vector128<double> from = ref Entry(source, line * across), to = ref Entry(result, line * across);
            count = Math.Max(band, 1);
            if (band > 0)
            {
                GatherBand(ref from, band, strips);
            }
            else
            {
                Gather(ref from, lines - line, strips);
            }

            for (int strip = 0; strip < count; strip++)
            {
                transform.Run(work[(strip * _pitch)..]);
            }

            if (band > 0)
            {
                ScatterBand(strips, band, ref to);
            }
            else
            {
                Scatter(strips, lines - line, ref to);
            }
        }

        ArrayPool<double>.Shared.Return(memory);
    }

    [MethodImpl(Quad.Inline)]
    private static ref Vector128<double> Entry(ReadOnlySpan<Complex> image, int index) =>
        ref Unsafe.As<Complex, Vector128<double>>(ref Unsafe.AsRef(in image[index]));

    [MethodImpl(Quad.Inline)]
    private static ref Vector256<double> Pair(ref Vector128<double> first, nint offset) =>
        ref Unsafe.As<Vector128<double>, Vector256<double>>(ref Unsafe.Add(ref first, offset));

    /// <summary>Where the other three lines of a strip begin. Past the last line, that one stands in.</summary>
    [MethodImpl(Quad.Inline)]
    private (nint, nint, nint) Offsets(int left) =>
        (Math.Min(1, left - 1) * across, Math.Min(2, left - 1) * across, Math.Min(3, left - 1) * across);

    [MethodImpl(Quad.HotLoop)]
    private void Gather(ref Vector128<double> first, int left, Strips strips)
    {
        (nint second, nint third, nint fourth) = Offsets(left);
        nint step = along, offset = 0;
        foreach (int slot in transform.Slots)
        {
            ref Vector128<double> x = ref Unsafe.Add(ref first, offset);
            strips[slot] = Quad.Transpose(
                Vector256.Create(x, Unsafe.Add(ref x, second)),
                Vector256.Create(Unsafe.Add(ref x, third), Unsafe.Add(ref x, fourth)));
            offset += step;
        }
    }

    [MethodImpl(Quad.HotLoop)]
    private void Scatter(Strips strips, int left, ref Vector128<double> first)
    {
        (nint second, nint third, nint fourth) = Offsets(left);
        nint step = along, length = transform.Slots.Length;
        var scale = Vector256.Create(_scale);
        for (nint k = 0; k < length; k++)
        {
            ref Vector128<double> x = ref Unsafe.Add(ref first, k * step);
            Quad entry = strips[k] * scale, pairs = Quad.Transpose(entry.Real, entry.Imaginary);
            x = pairs.Real.GetLower();
            Unsafe.Add(ref x, second) = pairs.Real.GetUpper();
            Unsafe.Add(ref x, third) = pairs.Imaginary.GetLower();
            Unsafe.Add(ref x, fourth) = pairs.Imaginary.GetUpper();
        }
    }

    [MethodImpl(Quad.HotLoop)]
    private void GatherBand(ref Vector128<double> first, nint count, Strips strips)
    {
        nint step = along, pitch = _pitch, offset = 0;
        foreach (int slot in transform.Slots)
        {
            for (nint x = offset, end = x + (count * Quad.Count), k = slot; x < end; x += Quad.Count, k += pitch)
            {
                strips[k] = Quad.Transpose(Pair(ref first, x), Pair(ref first, x + 2));
            }

            offset += step;
        }
    }

    [MethodImpl(Quad.HotLoop)]
    private void ScatterBand(Strips strips, nint count, ref Vector128<double> first)
    {
        nint step = along, pitch = _pitch, length = transform.Slots.Length;
        var scale = Vector256.Create(_scale);
        for (nint slot = 0, offset = 0; slot < length; slot++, offset += step)
        {
            for (nint x = offset, end = x + (count * Quad.Count), k = slot; x < end; x += Quad.Count, k += pitch)
            {
                Quad entry = strips[k] * scale, pairs = Quad.Transpose(entry.Real, entry.Imaginary);
                Pair(ref first, x) = pairs.Real;
                Pair(ref first, x + 2) = pairs.Imaginary;
            }
        }
    }

    /// <summary>The work space. For an inverse, its entries are <see cref="Quad.Swapped"/> both ways.</summary>
    private readonly ref struct Strips
    {
        private readonly ref Vector256<double> _real;
        private readonly ref Vector256<double> _imaginary;

        public Strips(Span<Quad> work, bool isInverse)
        {
            Span<Vector256<double>> parts = MemoryMarshal.Cast<Quad, Vector256<double>>(work);
            _real = ref parts[isInverse ? 1 : 0];
            _imaginary = ref parts[isInverse ? 0 : 1];
        }

        public Quad this[nint index]
        {
            [MethodImpl(Quad.Inline)]
            get => new(Unsafe.Add(ref _real, 2 * index), Unsafe.Add(ref _imaginary, 2 * index));

            [MethodImpl(Quad.Inline)]
            set
            {
                Unsafe.Add(ref _real, 2 * index) = value.Real;
                Unsafe.Add(ref _imaginary, 2 * index) = value.Imaginary;
            }
        }
    }
}
