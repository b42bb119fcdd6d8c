using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Numerics;

/// <summary>Level-one operations on columns of equal length.</summary>
internal static class Vectors
{
    /// <summary>Σ a·b.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Dot(this Team team, Column a, Column b) => team.Run(new DotLoop(a, b), a.Length).A;

    /// <summary>Σ w·a·b.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Dot(this Team team, Column w, Column a, Column b) =>
        team.Run(new WeightedDotLoop(w, a, b), a.Length).A;

    /// <summary>result = a + scale·b.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Add(this Team team, Column a, double scale, Column b, Column result) =>
        team.Run(new AddLoop(a, scale, b, result), b.Length);

    /// <summary>result = scale·a·b.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Multiply(this Team team, double scale, Column a, Column b, Column result) =>
        team.Run(new MultiplyLoop(scale, a, b, result), a.Length);

    /// <summary>result = scale·a.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Scale(this Team team, double scale, Column a, Column result) =>
        team.Run(new ScaleLoop(scale, a, result), a.Length);

    /// <summary>Adds a number to every entry.</summary>
    public static void Shift(this Team team, double offset, Column result) =>
        team.Run(new ShiftLoop(offset, result), result.Length);

    /// <summary>Replaces each entry by its inverse, or by 0 where it is too small to have one.</summary>
    public static void Invert(this Team team, Column values) => team.Run(new InvertLoop(values), values.Length);

    /// <summary>result = 0.</summary>
    public static void Clear(this Team team, Column result) =>
        team.Run(new ClearJobs(result), Team.Count(result.Length, Team.Block));

    /// <summary>Σ a.</summary>
    public static double Sum(this Team team, Column a) => team.Run(new SumLoop(a), a.Length).A;

    private readonly struct DotLoop(Column left, Column right) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column a = left, b = right;
            TV even = default, odd = default;
            int i = start;
            for (; i + TV.Count < end; i += 2 * TV.Count)
            {
                even = TV.MultiplyAdd(a.Load<TV>(i), b.Load<TV>(i), even);
                odd = TV.MultiplyAdd(a.Load<TV>(i + TV.Count), b.Load<TV>(i + TV.Count), odd);
            }

            return new(TV.Sum(odd + (i < end ? TV.MultiplyAdd(a.Load<TV>(i), b.Load<TV>(i), even) : even)));
        }
    }

    private readonly struct WeightedDotLoop(Column w, Column a, Column b) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                sum += w.Load<TV>(i) * a.Load<TV>(i) * b.Load<TV>(i);
            }

            return new(TV.Sum(sum));
        }
    }

    private readonly struct AddLoop(Column left, double scale, Column right, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column a = left, b = right, sum = result;
            TV factor = TV.Broadcast(scale);
            for (int i = start; i < end; i += TV.Count)
            {
                sum.Store(i, TV.MultiplyAdd(factor, b.Load<TV>(i), a.Load<TV>(i)));
            }

            return default;
        }
    }

    private readonly struct MultiplyLoop(double scale, Column a, Column b, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV factor = TV.Broadcast(scale);
            for (int i = start; i < end; i += TV.Count)
            {
                result.Store(i, factor * a.Load<TV>(i) * b.Load<TV>(i));
            }

            return default;
        }
    }

    private readonly struct ScaleLoop(double scale, Column a, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV factor = TV.Broadcast(scale);
            for (int i = start; i < end; i += TV.Count)
            {
                result.Store(i, factor * a.Load<TV>(i));
            }

            return default;
        }
    }

    private readonly struct ShiftLoop(double offset, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int i = start; i < end; i += TV.Count)
            {
                result.Store(i, result.Load<TV>(i) + TV.Broadcast(offset));
            }

            return default;
        }
    }

    private readonly struct InvertLoop(Column values) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int i = start; i < end; i += TV.Count)
            {
                TV value = values.Load<TV>(i);
                values.Store(i, TV.Less(TV.Broadcast(Simd.Tiny), value) & (TV.Broadcast(1) / value));
            }

            return default;
        }
    }

    private readonly struct SumLoop(Column a) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                sum += a.Load<TV>(i);
            }

            return new(TV.Sum(sum));
        }
    }

    private readonly struct ClearJobs(Column result) : IJobs
    {
        public Totals Run(int job)
        {
            int start = job * Team.Block;
            result.Span.Slice(start, Math.Min(Team.Block, result.Length - start)).Clear();
            return default;
        }
    }
}
