using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>Ranks without sorting.</summary>
internal static partial class OrderStatistics
{
    /// <summary>Enough rows for a median that is right to a small factor.</summary>
    public const int FewSamples = 31;

    /// <summary>The median of the nonzero |z| among a spread of the weighted rows, or 0 if there are none.</summary>
    public static unsafe double TypicalSize(Column z, Column weights, int samples = 255)
    {
        samples = Math.Min(samples, z.Length);
        double* memory = stackalloc double[samples];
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

    /// <summary>The lower median of the sizes above 0, or 0. They are spoilt.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static double NonzeroMedian(Column sizes)
    {
        int zeros = 0;
        foreach (double size in sizes.Span)
        {
            zeros += size == 0 ? 1 : 0;
        }

        int rank = zeros + ((sizes.Length - zeros - 1) / 2);
        return zeros == sizes.Length ? 0 : Select(sizes.Span, rank);
    }
}
