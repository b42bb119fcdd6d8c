using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DcDsl.CompilerServices;

/// <summary>Differences that generated loops read straight from x.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Stencil
{
    /// <summary>The highest order of a difference.</summary>
    internal const int HighestOrder = 16;

    /// <summary>The forward difference of the given order at row i.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Difference<TV>(Column x, int i, int order)
        where TV : unmanaged, ILanes<TV> =>
        order == 1 ? First<TV>(x, i) : order == 2 ? First<TV>(x, i + 1) - First<TV>(x, i) : Higher<TV>(x, i, order);

    /// <summary>The difference between a pixel and its right or lower neighbour, at row i.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Grid<TV>(Column x, int i, RowRange range)
        where TV : unmanaged, ILanes<TV> => x.Load<TV>(i - range.Offset + range.Stride) - x.Load<TV>(i - range.Offset);

    [MethodImpl(Compile.Inline)]
    private static TV First<TV>(Column x, int i)
        where TV : unmanaged, ILanes<TV> => x.Load<TV>(i + 1) - x.Load<TV>(i);

    // Differences of differences: on smooth data they are exact, where a binomial sum would round.
    [MethodImpl(Compile.HotLoop)]
    [SkipLocalsInit]
    private static unsafe TV Higher<TV>(Column x, int i, int order)
        where TV : unmanaged, ILanes<TV>
    {
        TV* table = stackalloc TV[HighestOrder];
        for (int k = 0; k < order; k++)
        {
            table[k] = First<TV>(x, i + k);
        }

        for (int left = order - 1; left > 0; left--)
        {
            for (int k = 0; k < left; k++)
            {
                table[k] = table[k + 1] - table[k];
            }
        }

        return table[0];
    }
}
