using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DcDsl.Models;

/// <summary>Cooley and Tukey's transform by decimation in time, for a length whose prime factors are small.</summary>
internal sealed class MixedRadix : LineTransform
{
    // A prime factor p costs p operations an entry. Past this one, a convolution is about as quick.
    private const int LargestRadix = 61;

    private readonly Pass[] _passes;

    public MixedRadix(int length)
        : base(new int[length], length)
    {
        List<Pass> passes = [];
        int span = 1;
        foreach (int radix in Radices(length))
        {
            var twiddles = new Complex[span * (radix - 1)];
            for (int k = 0; k < twiddles.Length; k++)
            {
                (int entry, int branch) = Math.DivRem(k, radix - 1);
                twiddles[k] = Root((long)entry * (branch + 1), (long)span * radix);
            }

            // Entry j of branch q is entry j·radix + q of the line that this pass makes.
            for (int k = (span * radix) - 1; k >= 0; k--)
            {
                Slots[k] = Slots[k / radix] + (k % radix * span);
            }

            passes.Add(new(radix, span, twiddles, [.. Enumerable.Range(0, radix).Select(k => Root(k, radix))]));
            span *= radix;
        }

        _passes = [.. passes];
    }

    public static bool Suits(int length) => Radices(length).Aggregate(1, (a, b) => a * b) == length;

    [MethodImpl(Quad.HotLoop)]
    public override void Run(Span<Quad> line)
    {
        line = line[..Room];
        foreach (Pass pass in _passes)
        {
            switch (pass)
            {
                case { Radix: 2 }:
                    FirstTwos(line);
                    break;
                case { Radix: 4, Span: 1 }:
                    FirstFours(line);
                    break;
                case { Radix: 4 }:
                    Fours(line, pass.Span, pass.Twiddles);
                    break;
                case { Radix: 8 }:
                    FirstEights(line);
                    break;
                default:
                    Odds(line, pass);
                    break;
            }
        }
    }

    /// <summary>The small factors. An odd power of 2 begins with 8 or 2, as the first pass has no twiddles.</summary>
    private static List<int> Radices(int length)
    {
        int twos = BitOperations.TrailingZeroCount(length), first = twos % 2 == 0 ? 0 : Math.Min(twos, 3);
        List<int> radices = [.. first > 0 ? [1 << first] : (int[])[], .. Enumerable.Repeat(4, (twos - first) / 2)];
        for (int radix = 3, rest = length >> twos; radix <= LargestRadix; radix += 2)
        {
            for (; rest % radix == 0; rest /= radix)
            {
                radices.Add(radix);
            }
        }

        return radices;
    }

    [MethodImpl(Quad.Inline)]
    private static void Four(Quad a, Quad b, Quad c, Quad d, ref Quad result, nint span)
    {
        Quad evenSum = a + c, evenGap = a - c, oddSum = b + d, oddGap = b - d;
        result = evenSum + oddSum;
        Unsafe.Add(ref result, span) = Quad.MinusI(evenGap, oddGap);
        Unsafe.Add(ref result, 2 * span) = evenSum - oddSum;
        Unsafe.Add(ref result, 3 * span) = Quad.PlusI(evenGap, oddGap);
    }

    [MethodImpl(Quad.HotLoop)]
    private static void FirstTwos(Span<Quad> line)
    {
        for (int i = 0; i < line.Length; i += 2)
        {
            (line[i], line[i + 1]) = (line[i] + line[i + 1], line[i] - line[i + 1]);
        }
    }

    [MethodImpl(Quad.HotLoop)]
    private static void FirstFours(Span<Quad> line)
    {
        for (int i = 0; i < line.Length; i += 4)
        {
            ref Quad x = ref line[i];
            Four(x, Unsafe.Add(ref x, 1), Unsafe.Add(ref x, 2), Unsafe.Add(ref x, 3), ref x, 1);
        }
    }

    [MethodImpl(Quad.HotLoop)]
    private static void FirstEights(Span<Quad> line)
    {
        var rootHalf = Vector256.Create(Math.Sqrt(0.5));
        for (int i = 0; i < line.Length; i += 8)
        {
            // The sums of entries four apart give the even results, and their turned differences the odd ones.
            ref Quad x = ref line[i];
            Quad a = Halve(ref x, 0, out Quad e), c = Halve(ref x, 2, out Quad g);
            Quad b = Halve(ref x, 1, out Quad f), d = Halve(ref x, 3, out Quad h);
            Four(a, b, c, d, ref x, 2);
            (f, g, h) = (Quad.MinusI(f, f) * rootHalf, new(g.Imaginary, -g.Real), Quad.PlusI(h, h) * -rootHalf);
            Four(e, f, g, h, ref Unsafe.Add(ref x, 1), 2);
        }

        [MethodImpl(Quad.Inline)]
        static Quad Halve(ref Quad x, int k, out Quad gap)
        {
            Quad near = Unsafe.Add(ref x, k), far = Unsafe.Add(ref x, k + 4);
            gap = near - far;
            return near + far;
        }
    }

    [MethodImpl(Quad.HotLoop)]
    private static void Fours(Span<Quad> line, nint span, Complex[] twiddles)
    {
        for (int start = 0; start < line.Length; start += 4 * (int)span)
        {
            ref Quad first = ref line[start];
            for (nint j = 0; j < span; j++)
            {
                ref Quad x = ref Unsafe.Add(ref first, j);
                ref Complex w = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(twiddles), 3 * j);
                Quad b = Unsafe.Add(ref x, span) * w, c = Unsafe.Add(ref x, 2 * span) * Unsafe.Add(ref w, 1);
                Four(x, b, c, Unsafe.Add(ref x, 3 * span) * Unsafe.Add(ref w, 2), ref x, span);
            }
        }
    }

    /// <summary>Branches q and p − q share their cosines and sines, and so do the results k and p − k.</summary>
    [MethodImpl(Quad.HotLoop)]
    private static void Odds(Span<Quad> line, Pass pass)
    {
        (int radix, int span, Complex[] twiddles, Complex[] roots) = pass;
        Span<Quad> sums = stackalloc Quad[radix / 2], gaps = stackalloc Quad[radix / 2];
        for (int start = 0; start < line.Length; start += radix * span)
        {
            for (int j = 0, w = 0; j < span; j++, w += radix - 1)
            {
                ref Quad x = ref line[start + j];
                Quad first = x, total = first;
                for (int q = 0; q < sums.Length; q++)
                {
                    Quad near = Unsafe.Add(ref x, (q + 1) * span) * twiddles[w + q];
                    Quad far = Unsafe.Add(ref x, (radix - 1 - q) * span) * twiddles[w + radix - 2 - q];
                    gaps[q] = near - far;
                    total += sums[q] = near + far;
                }

                x = total;
                for (int k = 1; k <= sums.Length; k++)
                {
                    Quad even = first, odd = default;
                    for (int q = 0, turn = k; q < sums.Length; q++, turn += turn + k < radix ? k : k - radix)
                    {
                        even = Quad.MultiplyAdd(sums[q], roots[turn].Real, even);
                        odd = Quad.MultiplyAdd(gaps[q], roots[turn].Imaginary, odd);
                    }

                    Unsafe.Add(ref x, k * span) = Quad.PlusI(even, odd);
                    Unsafe.Add(ref x, (radix - k) * span) = Quad.MinusI(even, odd);
                }
            }
        }
    }

    /// <summary>Joins each radix transforms of the length span into one.</summary>
    private sealed record Pass(int Radix, int Span, Complex[] Twiddles, Complex[] Roots);
}
