using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// A dual variable y for every row. If the dual residual Σ Jᵀy is 0 and each y is a slope that its penalty has, then y
/// is dual feasible, and −Σ f*(y) lies under the convex model at every x.
/// </summary>
internal sealed class DualPoint(Surrogate surrogate)
{
    // A change to a slope is paid for on residuals this many times the present ones, as the optimum has others.
    private const double FarthestResidual = 3;

    private readonly Evaluator _sum = surrogate.Sum;
    private readonly SmoothedTerm[] _terms = surrogate.Terms;
    private readonly DualRows[] _rows =
        Array.ConvertAll(surrogate.Terms, smoothed => smoothed.Term.Parts.Dual(smoothed));

    // The slopes of the term that absorbs a gradient.
    private readonly Column _absorbed = Column.Allocate(surrogate.Sum.Traits.HasTermOnX ? surrogate.Sum.Unknowns : 0);

    /// <summary>What the dual residual could gain over a move as large as x, or as the residuals.</summary>
    /// <remarks>A bound takes up its part only while x is on it, which polishing can change.</remarks>
    public double ResidualGain
    {
        get => _sum.ActiveSet is { } bounds ? GainOf(bounds.DualResidual) : field;
        private set;
    }

    /// <summary>How many unknowns <see cref="Absorb"/> would leave in the dual residual.</summary>
    public int Unabsorbed =>
        _sum.Unknowns - (Absorber?.Term is { } term ? (int)_sum.Team.Run(new GripLoop(term), term.Length).A : 0);

    /// <summary>A term on x itself. A smooth one is best, as it has every slope.</summary>
    private SmoothedTerm? Absorber
    {
        get
        {
            SmoothedTerm? best = null;
            foreach (SmoothedTerm smoothed in _terms)
            {
                bool suits = smoothed is { IsActive: true, IsConstraint: false }
                    && smoothed.Term is { IsOnIdentity: true, IsAffine: true, Smoother.IsLinear: false };
                best = suits && best is null or { HasMultipliers: true } ? smoothed : best;
            }

            return best;
        }
    }

    /// <summary>Takes the slopes of the inspected point, and lets a term on x itself cancel their gradient.</summary>
    public void Absorb(Column gradient)
    {
        Column residual = _sum.ActiveSet?.DualResidual ?? _sum.Scratch;
        residual.CopyFrom(gradient);
        Array.ForEach(_rows, static rows => rows.TakeOwn());
        if (Absorber is { Term: var term } absorber)
        {
            _rows[Array.IndexOf(_terms, absorber)].Take(_absorbed.Slice(0, term.Length));
            _sum.Team.Run(new AbsorbLoop(term, surrogate.Scales.Projected(gradient), _absorbed, residual), term.Length);
        }

        ResidualGain = GainOf(residual);
    }

    /// <summary>Takes the slopes that a model predicts at the end of its step.</summary>
    public void Predict(NewtonModel model, Column step)
    {
        Column residual = _sum.ActiveSet?.DualResidual ?? _sum.Scratch;
        _sum.Team.Clear(residual);
        surrogate.RoundingCost.AddGradient(1, step, residual);
        for (int k = 0; k < _terms.Length; k++)
        {
            if (_terms[k].IsActive)
            {
                _rows[k].Predict(model.Rows[k], step, residual);
            }
        }

        ResidualGain = GainOf(residual);
    }

    /// <summary>
    /// Takes the stiffness from each row in a kink or on a tail whose predicted slope its penalty does not have, and
    /// takes the prediction back. Returns false, and changes nothing, if there is no such row.
    /// </summary>
    public bool ReleaseInfeasible(NewtonModel model)
    {
        bool hasReleased = false;
        for (int k = 0; k < _terms.Length; k++)
        {
            SmoothedTerm smoothed = _terms[k];
            hasReleased |= (smoothed.HasMultipliers ? smoothed.Term.Smoother.HasScalarProx : smoothed.CanCancel)
                && _rows[k].MarkInfeasible(Reach(smoothed, surrogate.ObjectiveScale))
                && _rows[k].Release(model.Rows[k]);
        }

        for (int k = 0; k < _terms.Length && hasReleased; k++)
        {
            model.Rows[k].TakeBack();
        }

        return hasReleased;
    }

    /// <summary>Holds the residuals that were last observed against these slopes.</summary>
    /// <param name="scale">A value that no term exceeds.</param>
    public GapParts Measure(double scale)
    {
        GapParts total = default;
        for (int k = 0; k < _terms.Length; k++)
        {
            if (_terms[k] is not { IsActive: true, Term: var term } smoothed)
            {
                continue;
            }

            (double gap, double cost, double changes, double largest) = _rows[k].Measure(Reach(smoothed, scale));
            double worst = term.Smoother.DualNorm(largest, changes);
            total = new(
                total.FenchelYoung + (term.Weight * gap) + smoothed.ConcaveGap,
                total.Infeasibility + (term.Weight * FarthestResidual * (cost + (changes * smoothed.Size))),
                Math.Max(total.WorstChange, worst / smoothed.Steepness),
                Math.Max(total.MeanChange, changes / (smoothed.TotalWeight * smoothed.Steepness)));
        }

        return total;
    }

    private double GainOf(Column residual) => Math.Abs(_sum.Team.Dot(surrogate.Scales.Projected(residual), _sum.X))
        + (Math.Max(surrogate.ObjectiveScale, Simd.Tiny) * surrogate.Scales.Stationarity(residual));

    private static double Reach(SmoothedTerm smoothed, double scale) =>
        (scale > 0 ? scale : 1)
        / (smoothed.Term.Weight * smoothed.TotalWeight * smoothed.Steepness * smoothed.Steepness);

    /// <summary>What a unit of a row's slope adds to the gradient of its unknown.</summary>
    [MethodImpl(Compile.Inline)]
    private static TV Grip<TV>(Term term, int row)
        where TV : unmanaged, ILanes<TV> =>
        TV.Broadcast(term.Weight) * term.State.Counted<TV>(row) * term.Sweep.Derivatives.Load<TV>(row);

    /// <summary>Counts the rows that have a grip.</summary>
    private readonly struct GripLoop(Term term) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV count = default;
            for (int j = start; j < end; j += TV.Count)
            {
                count += ~TV.Equal(Grip<TV>(term, j), default) & TV.Broadcast(1);
            }

            return new(TV.Sum(count));
        }
    }

    /// <summary>Moves what the bounds leave of the dual residual into the slopes, wherever a row has a grip.</summary>
    private readonly struct AbsorbLoop(Term term, Column projected, Column slopes, Column residual) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int j = start; j < end; j += TV.Count)
            {
                TV grip = Grip<TV>(term, j), holds = ~TV.Equal(grip, default), taken = holds & projected.Load<TV>(j);
                slopes.Store(j, term.State.ConvexSlopes.Load<TV>(j) - (holds & (taken / grip)));
                residual.Store(j, residual.Load<TV>(j) - taken);
            }

            return default;
        }
    }
}

/// <summary>How far a dual point is from proving that x is optimal.</summary>
/// <param name="FenchelYoung">Σ f(z) + f*(y) − y·z, once each y has been made feasible.</param>
/// <param name="Infeasibility">What the changes that made them so are worth on their own rows.</param>
/// <param name="WorstChange">The largest of those changes, relative to the steepest slope.</param>
/// <param name="MeanChange">The same on average, in the worst term.</param>
internal readonly record struct GapParts(
    double FenchelYoung, double Infeasibility, double WorstChange, double MeanChange);
