using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>Ranks without sorting.</summary>
internal static partial class OrderStatistics
{
    /// <summary>Enough rows for a median that is right to a small factor.</summary>
    public const int FewSamples = 31;

    // Up to so many values, comparing all pairs is faster than the unpredictable loops of a selection.
    private const int MostCounted = 64;

    /// <summary>The median of the nonzero |z| among a spread of the weighted rows, or 0 if there are none.</summary>
    public static unsafe double TypicalSize(Column z, Column weights, int samples = 255)
    {
        samples = Math.Min(samples, z.Length);
        double* memory = stackalloc double[Column.Padded(samples)];
        Column sizes = Column.Over(memory, samples);
        Sample(z, weights, 0, z.Length, sizes);
        return NonzeroMedian(sizes);
    }

    /// <summary>
    /// Cuts all the rows into a stretch for each size, and writes the first nonzero |z| of a weighted row in it, so
    /// that rare nonzeros are still found. A stretch that has none among these rows keeps its 0.
    /// </summary>
    /// <param name="z">Some consecutive rows.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="first">How many rows come before them.</param>
    /// <param name="all">How many rows there are.</param>
    /// <param name="sizes">Zeros on entry.</param>
    [MethodImpl(Compile.HotLoop)]
    public static void Sample(Column z, Column weights, long first, long all, Column sizes)
    {
        for (int stretch = 0, i = 0; stretch < sizes.Length; stretch++)
        {
            long last = sizes.Length == all ? stretch + 1 : (stretch + 1) * all / sizes.Length;
            int end = (int)Math.Clamp(last - first, 0, z.Length);
            for (; i < end; i++)
            {
                if (Math.Abs(z[i]) > 0 && weights[i] != 0)
                {
                    sizes[stretch] = Math.Abs(z[i]);
                    break;
                }
            }

            i = end;
        }
    }

    /// <summary>The lower median of the sizes above 0, or 0. They are padded with zeros, and are spoilt.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static double NonzeroMedian(Column sizes)
    {
        int zeros = 0;
        foreach (double size in sizes.Span)
        {
            zeros += size == 0 ? 1 : 0;
        }

        int rank = zeros + ((sizes.Length - zeros - 1) / 2);
        return zeros == sizes.Length ? 0
            : sizes.Length > MostCounted ? Select(sizes.Span, rank)
            : Simd.RunWhole(new RankLoop(sizes, rank), 0, sizes.Whole.Length).A;
    }

    /// <summary>The largest of some sizes, padded with zeros, that has at most so many below it.</summary>
    private readonly struct RankLoop(Column values, int rank) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV best = default, one = TV.Broadcast(1);
            for (int i = start; i < end; i += TV.Count)
            {
                TV candidates = values.Load<TV>(i), below = default;
                for (int k = 0; k < values.Length; k++)
                {
                    below += TV.Less(values.Broadcast<TV>(k), candidates) & one;
                }

                best = TV.MaxNative(best, TV.LessOrEqual(below, TV.Broadcast(rank)) & candidates);
            }

            double largest = 0;
            for (int lane = 0; lane < TV.Count; lane++)
            {
                largest = double.MaxNative(largest, Simd.Lane(ref best, lane));
            }

            return new(largest);
        }
    }
}
