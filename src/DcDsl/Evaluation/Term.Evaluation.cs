using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl;

// What the solvers ask of a term.
public abstract partial class Term
{
    private Evaluator? _owner;
    private Sweep? _sweep;
    private Sweep? _trial;
    private bool _derivativesAreScaled;
    private Column _scratch;
    private IOpenEnded? _openEnds;

    internal TermSettings Settings { get; private set; }

    internal RowMap Map { get; private set; }

    internal virtual RowParts Parts => RowParts.Here;

    /// <summary>The numbers in all its residuals: the first component of every row, then the second.</summary>
    internal int Length => Map.Rows;

    internal Sweep Sweep => _sweep ?? throw Unowned();

    internal Smoother Smoother => Sweep.Smoother;

    internal RowState State => Sweep.State;

    /// <summary>The rows of the last trial point.</summary>
    internal RowState TrialState => TrialSweep.State;

    /// <summary>One entry a row, for use within one call. The terms of a stencil share it.</summary>
    internal Column Scratch => _scratch;

    /// <summary>Whether the Jacobian is the same at every x.</summary>
    internal bool IsAffine => Map.IsLinear && Settings.Shape <= FormulaShape.Affine;

    /// <summary>Whether row i reads unknown i alone.</summary>
    internal bool IsOnIdentity => Map.Structure == Structure.Diagonal;

    /// <summary>Whether its residuals are the unknowns themselves.</summary>
    internal bool IsBare => IsOnIdentity && Settings.Shape == FormulaShape.Identity;

    /// <summary>Whether every row has the weight 1 and the derivative 1.</summary>
    internal bool IsUniform => !Settings.HasRowWeights && !WritesDerivatives && !IsEquilibrated && Widening == 1;

    /// <summary>Whether its rows are constraints in units of their own, which a solve evens out.</summary>
    internal bool IsEquilibrated { get; private set; }

    /// <summary>What its residuals are divided by before the penalty sees them, which widens any cap.</summary>
    internal double Widening { get; private protected set; } = 1;

    /// <summary>Whether its weights and its derivatives are the ones that the terms of an image share.</summary>
    internal bool SharesOnes { get; private set; }

    /// <summary>Whether a trial may end at a partial sum: no later row or term can be negative.</summary>
    internal bool MayStopEarly { get; set; }

    /// <summary>Its part of the objective that was last worked out.</summary>
    internal double LatestValue { get; set; }

    /// <summary>If set, the residuals come from it and not from the formula.</summary>
    internal Anchor? Anchor { get; set; }

    private protected Evaluator Owner => _owner ?? throw Unowned();

    /// <summary>The sweep of the generated loop that is about to run.</summary>
    private protected Sweep? Target { get; set; }

    private Sweep TrialSweep => _trial ??= Sweep.ForTrials();

    private bool WritesDerivatives => !Map.IsWrittenByFormula && Settings.Shape > FormulaShape.Shifted;

    /// <summary>Takes memory for working along the owner's line.</summary>
    internal void Join(Evaluator owner)
    {
        _owner = owner;
        Map = Map.Bound(owner.Domain, Settings.DataRows);
        for (int k = 0; k < Settings.Data.Length; k++)
        {
            Require.Length(Settings.Data[k].Length, Rows, Settings.DataNames[k]);
        }

        bool isStencil = Map.Structure is Structure.Diagonal or Structure.Grid;
        bool sharesOnes = Settings.RowWeights.IsEmpty && isStencil && Settings.Shape <= FormulaShape.Shifted
            && Weight == 1 && Length <= owner.Ones.Length;
        if (Settings.RowWeights.IsEmpty)
        {
            Settings.RowWeights = sharesOnes ? owner.Ones.Slice(0, Length) : Column.Ones(Length);
        }

        (_derivativesAreScaled, Anchor, _trial, SharesOnes) = (false, null, null, sharesOnes);
        Target = _sweep = CreateSweep(sharesOnes);
        _openEnds = Smoother as IOpenEnded;

        // A stencil's rows are alike, and are left so, unless a sum over them weighs one unknown against another.
        IsEquilibrated = Smoother.TakesScales && IsAffine && (Map.IsOperator || Smoother.CouplesRows);
    }

    /// <summary>Takes its scratch, once the domain has its own.</summary>
    internal void TakeScratch() => _scratch = Map.Structure is Structure.Diagonal or Structure.Grid
        ? Map.Domain.RowScratch.Slice(0, Length)
        : Column.Allocate(Length);

    /// <summary>Takes the memory for trial points, which would otherwise be taken at the first.</summary>
    internal void ReserveTrials()
    {
        Map.ReserveTrials();
        _trial = TrialSweep;
    }

    /// <summary>A twin on the same data, to be joined to another owner.</summary>
    internal Term Copy() => (Term)MemberwiseClone();

    /// <summary>The same on other data of the same shape.</summary>
    internal Term Copy(TermSettings settings)
    {
        Term copy = Copy();
        copy.Settings = settings;
        return copy;
    }

    /// <summary>A twin on some of the rows, if the map allows it.</summary>
    internal Term? Sample(int[] rows)
    {
        if (Map.Sample(rows) is not { } map || Smoother.OfRows.CouplesCurvature)
        {
            return null;
        }

        Term copy = Copy();
        (copy.Map, copy.Settings) = (map, Settings.Sample(rows));
        copy.Thin((double)rows.Length / Rows);
        return copy;
    }

    /// <summary>Chooses the surrogate, and forgets warm starts.</summary>
    internal virtual void Begin(bool augmented)
    {
        Sweep.IsAugmented = augmented;
        Smoother.Reset();
        State.Scales.Span.Fill(1);
    }

    /// <summary>Catches up with a new x.</summary>
    internal void Move()
    {
        Anchor = null;
        Map.Move();
    }

    /// <summary>Catches up with a new direction.</summary>
    internal void Aim()
    {
        Map.Aim();
        Anchor?.Aim();
    }

    /// <summary>Catches up with a step along it.</summary>
    internal void Advance(double step)
    {
        Map.Advance(step);
        Anchor?.Advance(step);
    }

    /// <summary>The weighted surrogate at a step, with the adjoint: one fused pass where the penalty allows.</summary>
    internal abstract double Evaluate(double step);

    /// <summary>As <see cref="Evaluate"/>, and leaves every row's residual, derivative and slope to be read.</summary>
    internal virtual double Inspect(double step)
    {
        Observe(step);
        return Reinspect();
    }

    /// <summary>The same at the observed point, whose formula need not be worked out again.</summary>
    internal virtual double Reinspect() => Weight * SmoothRows();

    /// <summary>The weighted surrogate at a trial step. The current point keeps its rows and its Jacobian.</summary>
    internal virtual double Try(double step)
    {
        ObserveTrial(step);
        return Weight * Smoother.Augmented(TrialState);
    }

    /// <summary>Writes the adjoint from the slopes and the derivatives that are there.</summary>
    internal virtual void WriteAdjoint()
    {
        if (Sweep.Adjoint.Span.Overlaps(State.Slopes.Span))
        {
            return;
        }

        if (IsUniform)
        {
            Map.Team.Scale(Weight, State.Slopes, Sweep.Adjoint);
        }
        else
        {
            Map.Team.Run(new AdjointLoop(Sweep, Weight), Length);
        }
    }

    /// <summary>Adds Lᵀ times the adjoint.</summary>
    internal virtual void AddGradient(Column result) => Map.AddTranspose(Sweep.Adjoint, result);

    /// <summary>Writes how the observed residuals change, given the map's image of a direction.</summary>
    internal void WriteMotion(Column image, Column result) => Map.Team.Multiply(1, Sweep.Derivatives, image, result);

    /// <summary>The term itself, at a step.</summary>
    internal double Value(double step)
    {
        Observe(step);
        return Weight * ObservedValue();
    }

    /// <summary>The penalty of the observed rows, before the weight.</summary>
    internal virtual double ObservedValue() => Smoother.Value(State);

    /// <inheritdoc cref="Smoother.ConcaveGap"/>
    internal virtual double ConcaveGap() => Smoother.ConcaveGap(State);

    /// <summary>Writes the formula's values and derivatives at a step.</summary>
    internal void Read(double step)
    {
        Position(step);
        WriteRows();
    }

    /// <summary>Writes the residuals as the penalty sees them, and their derivatives, at a step.</summary>
    internal virtual void Observe(double step)
    {
        if (Anchor is not null)
        {
            Anchor.Write(step);
            return;
        }

        Position(step);
        Observe();
    }

    /// <summary>Writes the residuals of a trial step, as the penalty sees them, to <see cref="TrialState"/>.</summary>
    internal virtual void ObserveTrial(double step)
    {
        Target = TrialSweep;
        Target.Step = Map.Position(step, isTrial: true);
        RunValues();
        ScaleRows(Target.Residuals);
        _openEnds?.DrawIn(Target.Residuals);
    }

    internal abstract void RunLinearize();

    internal virtual void RunValues() => RunLinearize();

    internal abstract void RunJacobianTranspose(Column result);

    internal abstract void RunProx();

    /// <summary>The published surrogate at the sweep's step, before the weight, with the penalty run apart.</summary>
    private protected double ObserveEnvelope(double bound)
    {
        Observe();
        return Smoother.Envelope(State, bound);
    }

    /// <summary>Goes to a trial step, and returns the sum past which its rows may stop.</summary>
    private protected double BeginTrial(double step, double bound)
    {
        Position(step);
        return MayStopEarly ? bound / Weight : double.PositiveInfinity;
    }

    /// <summary>Makes the next generated loop work at a step, on the rows of the current point.</summary>
    private protected void Position(double step)
    {
        Target = Sweep;
        Target.Step = Map.Position(step);
    }

    /// <summary>The surrogate of the observed rows, before the weight. Writes their slopes and the adjoint.</summary>
    private protected double SmoothRows()
    {
        double value =
            Sweep.IsAugmented ? Smoother.Augmented(State) : Smoother.Envelope(State, double.PositiveInfinity);
        WriteAdjoint();
        return value;
    }

    private protected abstract Sweep CreateSweep(bool sharesOnes = false);

    private protected abstract void Thin(double share);

    private static InvalidOperationException Unowned() => new("The term belongs to no problem.");

    private void Observe()
    {
        WriteRows();
        if (ScaleRows(Sweep.Residuals))
        {
            _derivativesAreScaled = ScaleRows(Sweep.Derivatives) && !WritesDerivatives;
        }

        _openEnds?.DrawIn(Sweep.Residuals);
    }

    /// <summary>Applies the factors that the penalty sees as part of the residuals, and returns whether any.</summary>
    private bool ScaleRows(Column values)
    {
        bool isWeighted = Settings.HasRowWeights && Smoother.CouplesRows;
        if (isWeighted)
        {
            Map.Team.Multiply(1, Settings.RowWeights, values, values);
        }

        if (IsEquilibrated)
        {
            Map.Team.Multiply(1, State.Scales, values, values);
        }

        if (Widening != 1)
        {
            Map.Team.Scale(1 / Widening, values, values);
        }

        return isWeighted || IsEquilibrated || Widening != 1;
    }

    /// <summary>Takes weights and an adjoint of its own, before the user gives it a weight.</summary>
    private void Unshare()
    {
        if (SharesOnes)
        {
            (Settings.RowWeights, SharesOnes, _trial) = (Column.Ones(Length), false, null);
            Target = _sweep = CreateSweep();
            _openEnds = Smoother as IOpenEnded;
        }
    }

    private void WriteRows()
    {
        if (_derivativesAreScaled)
        {
            Sweep.Derivatives.Span.Fill(1);
            _derivativesAreScaled = false;
        }

        RunLinearize();
    }

    private readonly struct AdjointLoop(Sweep sweep, double weight) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column weights = sweep.State.Weights, slopes = sweep.State.Slopes, derivatives = sweep.Derivatives;
            Column adjoint = sweep.Adjoint;
            TV factor = TV.Broadcast(weight);
            for (int i = start; i < end; i += TV.Count)
            {
                adjoint.Store(i, factor * weights.Load<TV>(i) * slopes.Load<TV>(i) * derivatives.Load<TV>(i));
            }

            return default;
        }
    }
}
