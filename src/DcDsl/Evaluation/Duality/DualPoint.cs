using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>
/// A slope y for every row. If Σ Jᵀy = 0, then planes with those slopes under the penalties add up to a constant, which
/// lies under the convex model at every x.
/// </summary>
internal sealed class DualPoint(Surrogate surrogate)
{
    // A change to a slope is paid for on residuals this many times the present ones, as the optimum has others.
    private const double FarthestResidual = 3;

    // A smooth row's tangent misses a slope only to second order. A miss of this share of its own slope shows a tail,
    // along which the row could go much further than its curvature says.
    private const double MissedShare = 1e-2;

    private readonly Evaluator _sum = surrogate.Sum;
    private readonly TermStage[] _stages = surrogate.Stages;
    private readonly Column[] _slopes = new Column[surrogate.Stages.Length];

    /// <summary>Σ Jᵀy.</summary>
    public Column Remainder { get; } = Column.Allocate(surrogate.Sum.Unknowns);

    /// <summary>How many unknowns <see cref="Absorb"/> would leave in the remainder.</summary>
    public int Unabsorbed =>
        _sum.Unknowns - (Absorber?.Term is { } term ? (int)_sum.Team.Run(new GripLoop(term), term.Length).A : 0);

    /// <summary>A term on x itself. A smooth one is best, as it has every slope.</summary>
    private TermStage? Absorber
    {
        get
        {
            TermStage? best = null;
            foreach (TermStage stage in _stages)
            {
                bool suits = stage is { IsActive: true, IsConstraint: false }
                    && stage.Term is { IsOnIdentity: true, IsAffine: true, Smoother.IsLinear: false };
                best = suits && best is null or { HasMultipliers: true } ? stage : best;
            }

            return best;
        }
    }

    /// <summary>Takes the slopes that leave no pull on any row.</summary>
    public void Clear()
    {
        _sum.Team.Clear(Remainder);
        for (int k = 0; k < _stages.Length; k++)
        {
            RowState rows = _stages[k].Term.State;
            Column slopes = _slopes[k] = _stages[k].Metric;
            for (int i = 0; i < rows.Count; i++)
            {
                bool hasTangent = !rows.Kept.IsEmpty && rows.Kept[i] > 0;
                slopes[i] = hasTangent ? rows.ConvexSlopes[i] - (rows.Slopes[i] / rows.Kept[i]) : 0;
            }
        }
    }

    /// <summary>Takes the slopes of the inspected point, and lets a term on x itself cancel their gradient.</summary>
    public void Absorb(Column gradient)
    {
        Remainder.CopyFrom(gradient);
        TermStage? absorber = Absorber;
        for (int k = 0; k < _stages.Length; k++)
        {
            _slopes[k] = _stages[k] == absorber ? absorber.Metric : _stages[k].Term.State.ConvexSlopes;
        }

        if (absorber is not null)
        {
            Column unopposed = surrogate.Scales.Unopposed(gradient);
            _sum.Team.Run(new AbsorbLoop(absorber, unopposed, Remainder), absorber.Term.Length);
        }
    }

    /// <summary>Takes the slopes that a model predicts at the end of a step, and works their remainder out.</summary>
    public void Predict(NewtonModel model, Column step)
    {
        _sum.Team.Clear(Remainder);
        surrogate.RoundingCost.AddGradient(1, step, Remainder);
        for (int k = 0; k < _stages.Length; k++)
        {
            if (_stages[k] is { IsActive: true, Term: var term })
            {
                _slopes[k] = model.Rows[k].SlopesAfter(NewtonModel.Motion(term, step));
                _sum.Team.Run(new AdjointLoop(term, _slopes[k]), term.Length);
                term.AddGradient(Remainder);
            }
        }
    }

    /// <summary>
    /// Takes the stiffness from each row in a kink or on a tail whose predicted slope its penalty does not have, and
    /// takes the prediction back. Returns false, and changes nothing, if there is no such row.
    /// </summary>
    public bool ReleaseOverdrawn(NewtonModel model)
    {
        bool hasReleased = false;
        for (int k = 0; k < _stages.Length; k++)
        {
            if (_stages[k] is { HasMultipliers: true, Term.Smoother.HasScalarProx: true })
            {
                Support(k, surrogate.Work, out Column changes);
                hasReleased |= model.Rows[k].Release(changes);
            }
            else if (_stages[k] is { HasMultipliers: false, CanCancel: true, Term: var term })
            {
                Support(k, surrogate.Work, out Column changes);
                for (int i = 0; i < changes.Length; i++)
                {
                    changes[i] = changes[i] > MissedShare * Math.Abs(term.State.Slopes[i]) ? 1 : 0;
                }

                hasReleased |= model.Rows[k].Release(changes);
            }
        }

        for (int k = 0; k < _stages.Length && hasReleased; k++)
        {
            model.Rows[k].TakeBack();
        }

        return hasReleased;
    }

    /// <summary>Holds the residuals that were last observed against the planes.</summary>
    /// <param name="scale">A value that no term exceeds.</param>
    public Shortfall Price(double scale)
    {
        Shortfall total = default;
        for (int k = 0; k < _stages.Length; k++)
        {
            if (_stages[k] is not { IsActive: true, Term: var term } stage)
            {
                continue;
            }

            double height = Support(k, scale, out Column changes);
            Totals sums = _sum.Team.Run(new ChangeLoop(term.State, changes), term.Length);
            double worst = term.Smoother.DualNorm(TensorPrimitives.Max<double>(changes.Span), sums.B);
            total = new(
                total.Height + (term.Weight * height) + stage.ConcaveGap,
                total.Tilt + (term.Weight * FarthestResidual * (sums.A + (sums.B * stage.Size))),
                Math.Max(total.WorstChange, worst / stage.Steepness),
                Math.Max(total.MeanChange, sums.B / (stage.Mass * stage.Steepness)));
        }

        return total;
    }

    private double Support(int k, double scale, out Column changes)
    {
        (TermStage stage, Term term) = (_stages[k], _stages[k].Term);
        changes = term.Sweep.Adjoint;
        double reach = (scale > 0 ? scale : 1) / (term.Weight * stage.Mass * stage.Steepness * stage.Steepness);
        return term.Smoother.Support(term.State, _slopes[k], reach, changes);
    }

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

    /// <summary>Moves the part of the remainder that the bounds do not take up into the slopes.</summary>
    private readonly struct AbsorbLoop(TermStage absorber, Column unopposed, Column remainder) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Term term = absorber.Term;
            for (int j = start; j < end; j += TV.Count)
            {
                TV grip = Grip<TV>(term, j), holds = ~TV.Equal(grip, default), taken = holds & unopposed.Load<TV>(j);
                absorber.Metric.Store(j, term.State.ConvexSlopes.Load<TV>(j) - (holds & (taken / grip)));
                remainder.Store(j, remainder.Load<TV>(j) - taken);
            }

            return default;
        }
    }

    /// <summary>The adjoint with other slopes for f, and the same for g.</summary>
    private readonly struct AdjointLoop(Term term, Column slopes) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            RowState rows = term.State;
            for (int i = start; i < end; i += TV.Count)
            {
                TV slope = slopes.Load<TV>(i);
                if (!rows.Kept.IsEmpty)
                {
                    slope = rows.Slopes.Load<TV>(i) + (rows.Kept.Load<TV>(i) * (slope - rows.ConvexSlopes.Load<TV>(i)));
                }

                TV weight = TV.Broadcast(term.Weight) * rows.Weights.Load<TV>(i);
                term.Sweep.Adjoint.Store(i, weight * slope * term.Sweep.Derivatives.Load<TV>(i));
            }

            return default;
        }
    }

    /// <summary>Clears the changes of the rows that do not count, and sums w·e·|z| and w·e.</summary>
    private readonly struct ChangeLoop(RowState rows, Column changes) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV work = default, sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV weight = rows.Counted<TV>(i), change = TV.Less(default, weight) & changes.Load<TV>(i);
                changes.Store(i, change);
                work += weight * change * TV.Abs(rows.Residuals.Load<TV>(i));
                sum += weight * change;
            }

            return new(TV.Sum(work), TV.Sum(sum));
        }
    }
}

/// <summary>How far a dual point is from proving that x is optimal.</summary>
/// <param name="Height">How far the objective lies above the planes.</param>
/// <param name="Tilt">What the changes that gave each slope a plane are worth on their own rows.</param>
/// <param name="WorstChange">The most that a slope had to be changed to have a plane, relative to the steepest.</param>
/// <param name="MeanChange">The same on average, in the worst term.</param>
internal readonly record struct Shortfall(double Height, double Tilt, double WorstChange, double MeanChange);
