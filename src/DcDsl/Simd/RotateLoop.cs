using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Numerics;

/// <summary>A Givens rotation: turns each pair of entries (x, y) into (cx + sy, cy − sx).</summary>
internal readonly struct RotateLoop(Column first, Column second, double cosine, double sine) : ILoop
{
    [MethodImpl(Compile.Inline)]
    public Totals Run<TV>(int start, int end)
        where TV : unmanaged, ILanes<TV>
    {
        (TV c, TV s) = (TV.Broadcast(cosine), TV.Broadcast(sine));
        for (int i = start; i < end; i += TV.Count)
        {
            (TV x, TV y) = (first.Load<TV>(i), second.Load<TV>(i));
            first.Store(i, TV.MultiplyAdd(c, x, s * y));
            second.Store(i, TV.MultiplyAdd(c, y, -s * x));
        }

        return default;
    }
}
