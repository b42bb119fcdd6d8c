using System.Runtime.CompilerServices;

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

    private protected override double Project(Team team, Column t, Column q) => Run(team, t, default, q).A;

    // Strided groups lie side by side in memory, so a register holds one member of several groups.
    private Totals Run(Team team, Column z, Column y, Column q)
    {
        int size = Penalty.Size, groups = z.Length / size;
        if (Penalty.Strided)
        {
            return team.Run(new GroupLoop(z, y, q, size, groups, Smoothing, Penalty.Lambda), groups);
        }

        Totals totals = default;
        for (int first = 0, group = 0; first < z.Length; first += size, group++)
        {
            size = Penalty.Sizes?[group] ?? size;
            totals += new GroupLoop(z, y, q, size, 1, Smoothing, Penalty.Lambda).Run<Lanes64>(first, first + 1);
        }

        return totals;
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
