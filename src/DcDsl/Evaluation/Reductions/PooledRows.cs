using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// A loss that is straight on both sides of its kink is the same on the mean of rows that stay on one side, and lower
/// on it otherwise. So the rows far from the kink are pooled, as Portnoy and Koenker did for quantiles. An answer that
/// leaves them on their sides is that of the whole problem.
/// </summary>
internal sealed class PooledRows : Reduction
{
    // By the sign of the residual and of the gain.
    private const int Pools = 4;

    // The rows within this many standard errors of a sample's fit are kept, so that hardly any other changes sides.
    private const double Band = 3.5;

    // Two solves on a larger share of the rows would save little.
    private const int LeastThinning = 4;

    private readonly int[] _kept;
    private readonly Column _mean;

    private PooledRows(Evaluator whole, Term loss, int kept)
        : base(whole, loss, kept + Pools)
    {
        (_kept, _mean) = (new int[kept], Column.Allocate(whole.Features));
        StandIn.Settings.HasRowWeights = true;
    }

    private Column Weights => StandIn.Settings.RowWeights;

    public static PooledRows? For(Evaluator sum)
    {
        if (FindLoss(sum) is not ({ } loss and (Term<L1> or Term<Quantile> or Term<Hinge>)) || !sum.IsConvex)
        {
            return null;
        }

        // A fit to m of n rows misplaces a share of about √(p/m) of them. That many bands should hold m rows again.
        double kept = Math.Cbrt(Math.Pow(Band * loss.Rows, 2) * sum.Unknowns);
        return LeastThinning * kept <= loss.Rows ? new(sum, loss, (int)kept) : null;
    }

    /// <summary>Lets a row from each stretch stand for it. Returns whether they are finite.</summary>
    public bool Sample()
    {
        Whole.Move();
        Loss.Observe(0);
        RowSample.Spread(_kept, Loss.Rows, seed: 0);
        Keep(_kept, (double)Loss.Rows / _kept.Length);
        return Load();
    }

    /// <summary>Keeps the observed rows that are nearest to the kink, and pools the others.</summary>
    [MethodImpl(Compile.HotLoop)]
    public bool Pool()
    {
        (Column z, Column weights, Column sizes) = (Loss.Sweep.Residuals, Loss.State.Weights, Loss.State.Slopes);
        for (int i = 0; i < z.Length; i++)
        {
            sizes[i] = weights[i] > 0 ? Math.Abs(z[i]) : double.MaxValue;
        }

        double limit = OrderStatistics.Select(sizes.Span, _kept.Length - 1);
        Column pooled = sizes;
        pooled.CopyFrom(weights);
        int count = 0;
        for (int i = 0; i < z.Length && count < _kept.Length; i++)
        {
            if (Math.Abs(z[i]) <= limit && weights[i] > 0)
            {
                (_kept[count++], pooled[i]) = (i, 0);
            }
        }

        Keep(_kept.AsSpan(0, count), 1);
        for (int pool = 0; pool < Pools; pool++)
        {
            WritePool(_kept.Length + pool, pooled, side: pool % 2 == 0 ? 1 : -1, sign: pool < 2 ? 1 : -1);
        }

        return Load();
    }

    /// <summary>The observed objective, without what a far outlier adds to it.</summary>
    public double Scale()
    {
        double typical = OrderStatistics.TypicalSize(Loss.Sweep.Residuals, Loss.State.Weights), scale = 0;
        double mass = Loss.Weight * Whole.Team.Sum(Loss.State.Weights);
        double most = ConstantRows.MostRatio * mass * Loss.Smoother.Steepness(typical) * typical;
        foreach (Term term in Whole.Terms)
        {
            scale += term == Loss ? Math.Min(term.LatestValue, most) : term.LatestValue;
        }

        return scale;
    }

    private void Keep(ReadOnlySpan<int> rows, double share)
    {
        Rows.Gather(AllRows, rows);
        Weights.Span.Clear();
        Gains.Span.Clear();
        Residuals.Span.Clear();
        for (int k = 0; k < rows.Length; k++)
        {
            Weights[k] = share * Loss.State.Weights[rows[k]];
            (Gains[k], Residuals[k]) = (Loss.Sweep.Derivatives[rows[k]], Loss.Sweep.Residuals[rows[k]]);
        }
    }

    private void WritePool(int row, Column weights, double side, double sign)
    {
        Totals sums = Whole.Team.Run(new PoolLoop(Loss.Sweep, weights, side, sign), weights.Length);
        _mean.Span.Clear();
        if (sums.B != 0)
        {
            AllRows.AddTranspose(Whole.Team, Loss.Sweep.Adjoint, _mean);
        }

        for (int j = 0; j < _mean.Length; j++)
        {
            Rows[j][row] = sums.B != 0 ? _mean[j] / sums.B : 0;
        }

        (Weights[row], Gains[row], Residuals[row]) = sums.A > 0 ? (sums.A, sums.B / sums.A, sums.C / sums.A) : default;
    }

    /// <summary>Over the rows of one pool, writes w·gain as the adjoint, and sums w, w·gain and w·z.</summary>
    private readonly struct PoolLoop(Sweep sweep, Column weights, double side, double sign) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV mass = default, gains = default, residuals = default, one = TV.Broadcast(1);
            for (int i = start; i < end; i += TV.Count)
            {
                TV z = sweep.Residuals.Load<TV>(i), gain = sweep.Derivatives.Load<TV>(i);
                TV weight = weights.Load<TV>(i) & TV.Equal(TV.CopySign(one, z), TV.Broadcast(side))
                    & TV.Equal(TV.CopySign(one, gain), TV.Broadcast(sign));
                sweep.Adjoint.Store(i, weight * gain);
                (mass, gains, residuals) = (mass + weight, gains + (weight * gain), residuals + (weight * z));
            }

            return new(TV.Sum(mass), TV.Sum(gains), TV.Sum(residuals));
        }
    }
}
