using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

// Quickselect. DcDsl.Models compiles this file too.
internal static partial class OrderStatistics
{
    /// <summary>The value that sorting would put at <paramref name="rank"/>. Reorders the values; no NaN.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static double Select(Span<double> values, int rank)
    {
        var random = new SplitMix(0, values.Length);
        while (values.Length > 1)
        {
            double pivot = values[random.Below(values.Length)];
            int below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            // With nothing below the pivot, only splitting off its equals makes progress.
            if (below == 0)
            {
                below = MoveToFront(values, Math.BitIncrement(pivot));
                if (rank < below || below == 0)
                {
                    return pivot;
                }
            }

            values = values[below..];
            rank -= below;
        }

        return values[0];
    }

    // Branch-free, since the comparisons are unpredictable.
    [MethodImpl(Compile.Inline)]
    private static int MoveToFront(Span<double> values, double limit)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += value < limit ? 1 : 0;
        }

        return front;
    }
}
