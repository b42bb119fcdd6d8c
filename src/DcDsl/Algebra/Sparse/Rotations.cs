using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>Merges one row into a triangle by Givens rotations.</summary>
internal static class Rotations
{
    /// <summary>Entries this small count as zero, so that the square of any other is a normal number.</summary>
    public const double Negligible = 1e-150;

    /// <summary>Merges a row that is zero before its lead, and leaves it all zero.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Merge(Column triangle, int size, int stride, Column row, int lead)
    {
        for (int k = lead; k < size; k++)
        {
            double entry = row[k];
            row[k] = 0;
            if (Math.Abs(entry) <= Negligible)
            {
                continue;
            }

            Column upper = triangle.Slice(k * stride, 0);
            double old = upper[k];
            if (old == 0)
            {
                upper[k] = entry;
                for (int j = k + 1; j < size; j++)
                {
                    upper[j] = row[j];
                    row[j] = 0;
                }

                return;
            }

            double length = upper[k] = Math.Sqrt((old * old) + (entry * entry));
            if (k + 1 < size)
            {
                var loop = new RotateLoop(upper, row, old / length, entry / length);
                _ = size > Front.WidestNarrow ? Simd.Run(loop, k + 1, size) : loop.Run<Lanes64>(k + 1, size);
            }
        }
    }

    /// <summary>Turns each pair of entries (x, y) into (cx + sy, cy − sx).</summary>
    public readonly struct RotateLoop(Column upper, Column row, double cosine, double sine) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV c = TV.Broadcast(cosine), s = TV.Broadcast(sine);
            for (int j = start; j < end; j += TV.Count)
            {
                TV x = upper.Load<TV>(j), y = row.Load<TV>(j);
                upper.Store(j, (c * x) + (s * y));
                row.Store(j, (c * y) - (s * x));
            }

            return default;
        }
    }
}
