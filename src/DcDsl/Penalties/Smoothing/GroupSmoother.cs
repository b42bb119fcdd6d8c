using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>The sum of the Euclidean norms of groups of rows.</summary>
internal sealed class GroupSmoother : NormSmoother<GroupNorm>
{
    internal override void Check(in GroupNorm penalty, int rows)
    {
        long covered = 0;
        foreach (int size in penalty.Sizes.AsSpan())
        {
            covered += size;
        }

        if (penalty.Sizes is null ? rows % penalty.Size != 0 : covered != rows)
        {
            throw new ArgumentException(Require.Text($"The groups do not divide the {rows} rows."), nameof(penalty));
        }
    }

    internal override double Steepness(double size) => Penalty.Lambda;

    internal override double Value(RowState rows) => Run(rows.Team, rows.Residuals, default, default).B;

    internal override double Augmented(RowState rows) =>
        Run(rows.Team, rows.Residuals, rows.Multipliers, rows.ConvexSlopes).A;

    /// <summary>Outside the rounded tip, the Hessian of a group is (λ/‖t‖)·(I − ttᵀ/‖t‖²).</summary>
    internal override void Curvature(RowState rows, Column result)
    {
        foreach ((int first, int end, int stride) in new Groups(Penalty, rows.Count))
        {
            double curvature = Math.Min(1 / Smoothing, Penalty.Lambda / Length(rows, first, end, stride));
            for (int i = first; i < end; i += stride)
            {
                result[i] = curvature;
            }
        }
    }

    internal override void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result)
    {
        foreach ((int first, int end, int stride) in new Groups(Penalty, rows.Count))
        {
            if (Length(rows, first, end, stride) <= Smoothing * Penalty.Lambda)
            {
                continue;
            }

            double agreement = 0, squares = 0;
            for (int i = first; i < end; i += stride)
            {
                result.Add(i, rows.ConvexSlopes[i]);
                agreement += rows.ConvexSlopes[i] * prediction.Slopes[i];
                squares += prediction.Slopes[i] * prediction.Slopes[i];
            }

            double radius = Math.Max(Penalty.Lambda, Math.Sqrt(squares));
            result.Close(Math.Max(1 - (agreement / (Penalty.Lambda * radius)), prediction.IrlsFloor));
        }
    }

    internal override double DualNorm(double largest, double total) =>
        Math.Sqrt(Penalty.Sizes is { } sizes ? TensorPrimitives.Max<int>(sizes) : Penalty.Size) * largest;

    internal override double ShareOfL1(double rows) => 1 / DualNorm(1, rows);

    private protected override double Project(Team team, Column t, Column q) => Run(team, t, default, q).A;

    // Strided groups lie side by side in memory, so a register holds one member of several groups.
    private Totals Run(Team team, Column z, Column y, Column q)
    {
        if (Penalty.Strided)
        {
            int groups = z.Length / Penalty.Size;
            return team.Run(new GroupLoop(z, y, q, Penalty.Size, groups, Smoothing, Penalty.Lambda), groups);
        }

        Totals totals = default;
        foreach ((int first, int end, _) in new Groups(Penalty, z.Length))
        {
            totals += new GroupLoop(z, y, q, end - first, 1, Smoothing, Penalty.Lambda).Run<Lanes64>(first, first + 1);
        }

        return totals;
    }

    private double Length(RowState rows, int first, int end, int stride)
    {
        double squares = 0;
        for (int i = first; i < end; i += stride)
        {
            squares += Shifted(rows, i) * Shifted(rows, i);
        }

        return Math.Sqrt(squares);
    }

    /// <summary>The rows of each group in turn.</summary>
    private struct Groups(GroupNorm penalty, int rows)
    {
        private int _group = -1;

        public (int First, int End, int Stride) Current { get; private set; }

        public readonly Groups GetEnumerator() => this;

        public bool MoveNext()
        {
            int count = penalty.Sizes?.Length ?? (rows / penalty.Size), first = Current.End;
            if (++_group == count)
            {
                return false;
            }

            Current = penalty.Strided
                ? (_group, rows, count)
                : (first, first + (penalty.Sizes?[_group] ?? penalty.Size), 1);
            return true;
        }
    }

    /// <summary>With t = z + μy: q = t/max(μ, ‖t‖/λ). Sums the augmented envelope, and λ‖t‖.</summary>
    private readonly struct GroupLoop(
        Column z, Column y, Column q, int size, int stride, double smoothing, double lambda) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV mu = TV.Broadcast(smoothing), slope = TV.Broadcast(lambda), half = TV.Broadcast(0.5) * mu;
            TV floor = TV.Broadcast(Math.Max(smoothing * lambda, double.Epsilon)), envelope = default, norms = default;
            int span = size * stride;
            for (int i = start; i < end; i += TV.Count)
            {
                TV squares = default, shifts = default;
                for (int at = i; at < i + span; at += stride)
                {
                    TV multiplier = y.IsEmpty ? default : y.Load<TV>(at),
                        t = TV.MultiplyAdd(mu, multiplier, z.Load<TV>(at));
                    squares = TV.MultiplyAdd(t, t, squares);
                    shifts = TV.MultiplyAdd(multiplier, multiplier, shifts);
                }

                TV norm = TV.Sqrt(squares), factor = slope / TV.MaxNative(floor, norm), length = factor * norm;
                envelope += (length * (norm - (half * length))) - (half * shifts);
                norms += norm;
                for (int at = i; at < i + span && !q.IsEmpty; at += stride)
                {
                    q.Store(at, factor * TV.MultiplyAdd(mu, y.IsEmpty ? default : y.Load<TV>(at), z.Load<TV>(at)));
                }
            }

            return new(TV.Sum(envelope), lambda * TV.Sum(norms));
        }
    }
}
