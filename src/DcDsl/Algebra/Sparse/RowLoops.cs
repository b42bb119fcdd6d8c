using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Loops along the rows of fronts and factors, over a range of places. The rows are short, so these are inlined: calls
/// to <see cref="Vectors"/> make a pose graph 15% slower.
/// </summary>
internal static class RowLoops
{
    /// <summary>target += scale·source.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Add(Column target, double scale, Column source, int start, int end) =>
        Simd.Run(new AddLoop(target, scale, source), start, end);

    /// <summary>Adds scale·source[j] to target[places[j]] over a range, in which the places rise.</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddSpread(Column target, IndexList places, double scale, Column source, int start, int end)
    {
        if (end - start > Front.WidestNarrow && places[end - 1] - places[start] == end - 1 - start)
        {
            Add(target.Slice(places[start] - start, 0), scale, source, start, end);
            return;
        }

        for (int j = start; j < end; j++)
        {
            target[places[j]] += scale * source[j];
        }
    }

    /// <summary>target = scale·source.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Scale(Column target, double scale, Column source, int start, int end) =>
        Simd.Run(new ScaleLoop(target, scale, source), start, end);

    [MethodImpl(Compile.Inline)]
    public static double Dot(Column x, Column y, int start, int end) => Simd.Run(new DotLoop(x, y), start, end).A;

    /// <summary>Zeroes a range of whole cache lines.</summary>
    [MethodImpl(Compile.Inline)]
    public static void ClearLines(Column memory, int start, int end) =>
        Simd.RunWhole(new ClearLoop(memory), start, end);

    private readonly struct ClearLoop(Column memory) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int i = start; i < end; i += TV.Count)
            {
                memory.Store(i, default(TV));
            }

            return default;
        }
    }

    private readonly struct AddLoop(Column target, double scale, Column source) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV factor = TV.Broadcast(scale);
            for (int i = start; i < end; i += TV.Count)
            {
                target.Store(i, TV.MultiplyAdd(factor, source.Load<TV>(i), target.Load<TV>(i)));
            }

            return default;
        }
    }

    private readonly struct ScaleLoop(Column target, double scale, Column source) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV factor = TV.Broadcast(scale);
            for (int i = start; i < end; i += TV.Count)
            {
                target.Store(i, factor * source.Load<TV>(i));
            }

            return default;
        }
    }

    private readonly struct DotLoop(Column x, Column y) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                sum += x.Load<TV>(i) * y.Load<TV>(i);
            }

            return new(TV.Sum(sum));
        }
    }
}
