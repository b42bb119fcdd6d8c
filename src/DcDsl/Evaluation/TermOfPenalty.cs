using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>A term whose penalty can be read and changed.</summary>
/// <typeparam name="TPenalty">The type of the penalty.</typeparam>
public abstract class Term<TPenalty> : Term
    where TPenalty : struct, IPenalty<TPenalty>
{
    private TPenalty _penalty;
    private double? _cap;
    private double _ownWeight;

    private protected Term(TermSetup setup, TPenalty penalty)
        : base(setup) => _penalty = penalty;

    /// <summary>The penalty. Setting it allocates nothing.</summary>
    public TPenalty Penalty
    {
        get => _penalty;
        set
        {
            using Evaluator.Lease lease = Owner.Enter();
            Install(TypedSweep.Typed, in value);
            (_penalty, _cap) = (value, null);
        }
    }

    internal sealed override object BoxedPenalty => _penalty;

    internal sealed override double Cap => _cap ??= StatesCap ? TPenalty.CapOf(in _penalty) : CapProbe.Find(Smoother);

    private protected Sweep<TPenalty> TypedSweep => Unsafe.As<Sweep<TPenalty>>(Sweep);

    /// <summary>The sweep that a generated loop is to run on.</summary>
    private protected Sweep<TPenalty> Running => Unsafe.As<Sweep<TPenalty>>(Target!);

    private bool StatesCap => double.IsFinite(TPenalty.CapOf(in _penalty));

    internal sealed override Term OnOtherRows(RowMap map) =>
        new AffineTerm<TPenalty>(Name, map, new double[map.Rows], new double[map.Rows], _penalty);

    internal sealed override void WidenCap(double factor)
    {
        if (StatesCap)
        {
            Install(TypedSweep.Typed, TPenalty.Widened(in _penalty, factor));
        }
        else if (factor != Widening && !SharesOnes)
        {
            // The weight makes up for the smaller residuals, so that the loss keeps its balance with other terms.
            _ownWeight = Widening == 1 ? Weight : _ownWeight;
            (Widening, Settings.Weight) = (factor, _ownWeight * CapProbe.Flattening(Smoother, Cap, factor));
        }
    }

    internal sealed override void TakePenalty(Term original) => Penalty = ((Term<TPenalty>)original)._penalty;

    private protected sealed override Sweep CreateSweep(bool sharesOnes = false)
    {
        Smoother<TPenalty> smoother = CreateSmoother();
        Install(smoother, in _penalty);
        if (Width > 1)
        {
            smoother = new RadialSmoother<TPenalty>(smoother, Rows, Width);
            Install(smoother, in _penalty);
        }

        if (sharesOnes && !smoother.IsConstraint)
        {
            // With every weight and every derivative 1, the slopes are the adjoint.
            Column ones = Settings.RowWeights;
            Column? multipliers = TPenalty.IsSmooth ? default(Column) : null;
            var shared = new RowState(Length, smoother, Map.Team, ones, multipliers: multipliers);
            return new Sweep<TPenalty>(Settings, Map, smoother, shared) { Derivatives = ones, Adjoint = shared.Slopes };
        }

        var state = new RowState(Length, smoother, Map.Team, smoother.CouplesRows ? null : Settings.RowWeights);
        return new Sweep<TPenalty>(Settings, Map, smoother, state)
        {
            Derivatives = Column.Ones(Length),
            Adjoint = Column.Allocate(Length),
        };
    }

    private protected virtual Smoother<TPenalty> CreateSmoother() => TPenalty.CreateSmoother(Rows);

    private protected sealed override void Thin(double share) => _penalty = TypedSweep.Typed.ForSample(share);

    private void Install(Smoother<TPenalty> smoother, in TPenalty penalty)
    {
        smoother.Check(in penalty, Rows);
        smoother.Use(in penalty);
        smoother.Prepare(smoother.SafeSmoothing);
    }
}
