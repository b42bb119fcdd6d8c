using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>
/// One term's weights W for a Newton matrix JᵀWJ. Where the envelope is straight its second derivative, 0, sends
/// steps far past the next kink. There W is the slope of the secant from the kink, at the height q̃ that the last
/// linear model predicted; it falls to 0 as the predictions come true.
/// </summary>
internal class RowCurvature(SmoothedTerm smoothed)
{
    // A row is as good as straight, as far out on a logistic loss or beside the kink of an elastic net, if its
    // curvature is under these shares of the term's stiffness and of its own slope over its residual.
    private const double StraightShareOfMean = 1e-3;
    private const double StraightShareOfPull = 1e-2;

    // A limit so far off that its secant has under this share of the stiffness is no limit. Its weight would only make
    // a free direction seem determined, and the step along it huge.
    private const double FaintShare = 1e-12;

    // A row on a plane may go this many times as far as in its last step, and so crosses any distance in few steps.
    private const double PlaneGrowth = 2;

    // A released row keeps this share of its curvature, which counts only where no other row has any.
    private const double ReleasedShare = 1e-24;

    // Far enough along a step to see its curvature above rounding, and near enough for the second derivative to hold.
    private const double StepProbe = 0.1;

    // The linear model of the slopes: where it was made, their values there, and W before any weight.
    private readonly Column _residuals = Column.Allocate(smoothed.Term.Length);
    private readonly Column _slopes = Column.Allocate(smoothed.Term.Length);
    private readonly Column _curvatures = Column.Allocate(smoothed.Term.Length);

    // A row that is a vector has a direction of its own, and may share another with other rows.
    private readonly Coupling? _coupling =
        smoothed.Term.Smoother.CouplesCurvature ? new(Math.Min(smoothed.Term.Width, 2) * smoothed.Term.Length) : null;

    public SmoothedTerm Smoothed => smoothed;

    /// <summary>W, times the weights and the squared derivative of the formula.</summary>
    public Column Metric { get; } = smoothed.Metric;

    /// <summary>The rank of what the metric leaves out.</summary>
    public int CoupledRank => _coupling?.Rank ?? 0;

    private Team Team => smoothed.Term.Map.Team;

    /// <summary>Predicts no pull on any row, which makes the first step one of reweighted least squares.</summary>
    public virtual void Restart()
    {
        Team.Clear(_residuals);
        Team.Clear(_slopes);
        Team.Clear(_curvatures);
        _coupling?.Clear();
    }

    /// <summary>Predicts the multipliers or the present slopes, wherever x goes.</summary>
    public virtual void Predict(bool multipliers)
    {
        _slopes.CopyFrom(multipliers ? smoothed.Term.State.Multipliers : smoothed.Term.State.ConvexSlopes);
        Team.Clear(_curvatures);
    }

    /// <summary>Writes the metric: W times the weights and the squared derivative of the formula.</summary>
    /// <param name="lastStep">The multiple of the last direction that was taken.</param>
    /// <param name="irlsFloor">The least share of the reweighted least-squares weight that a straight row gets.</param>
    /// <param name="stiffest">A cap on W, which also leaves its rows uncoupled.</param>
    public virtual void Update(double lastStep, double irlsFloor, double stiffest = double.MaxValue)
    {
        Term term = smoothed.Term;
        double reach = lastStep > 0 ? 1 / lastStep : 0;
        term.Smoother.Curvature(term.State, Metric);
        if (_coupling is not null)
        {
            Team.Add(term.State.Residuals, -1, _residuals, _residuals);
            AddResponse(reach, _residuals, _slopes);
            Team.Clear(_curvatures);
            _coupling.Clear();
            if (stiffest == double.MaxValue)
            {
                term.Smoother.Couple(term.State, new(_slopes, irlsFloor), Metric, _coupling);
            }
        }

        Team.Run(new WeightLoop(this, reach, irlsFloor, stiffest), term.Length);
    }

    /// <summary>Gives every row the weight 0.</summary>
    public virtual void Clear() => Team.Clear(Metric);

    /// <summary>Adds JᵀWJ·v to the result.</summary>
    public virtual void AddProduct(Column v, Column result) => AddPull(NewtonModel.Motion(smoothed.Term, v), result);

    /// <summary>Adds JᵀW·z″, where z″ is the second derivative of the residuals along the direction.</summary>
    public virtual void AddAcceleration(Column result)
    {
        // z″ = (2/h²)·(z(h) − z(0) − h·z′(0)).
        (Term term, Column second) = (smoothed.Term, smoothed.Term.Scratch);
        term.WriteMotion(term.Map.Aimed(second), second);
        Team.Add(term.Sweep.Residuals, StepProbe, second, second);
        term.ObserveTrial(StepProbe);
        Team.Add(second, -1, term.TrialState.Residuals, second);
        Team.Scale(-2 / (StepProbe * StepProbe), second, second);
        AddPull(second, result);
    }

    /// <summary>The slopes of f that the model predicts after a motion. It spoils the motion, and the model.</summary>
    public Column SlopesAfter(Column motion)
    {
        AddResponse(1, motion, _slopes);
        return _slopes;
    }

    /// <summary>Goes back to the slopes that the rows have.</summary>
    public virtual void TakeBack() => _slopes.CopyFrom(smoothed.Term.State.ConvexSlopes);

    /// <summary>
    /// Makes each marked row that is smooth or in a kink straight. A row with no slope, as inside a constraint, can
    /// move any distance for nothing, so all of those go with them. Returns whether any was released.
    /// </summary>
    public bool Release(Column marks)
    {
        bool hasReleased = false;
        for (int i = 0; i < marks.Length; i++)
        {
            bool isInKink = !smoothed.HasMultipliers || 2 * _curvatures[i] > smoothed.Stiffness;
            if ((isInKink ? marks[i] > 0 : smoothed.Term.State.Slopes[i] == 0) && Metric[i] > 0)
            {
                _curvatures[i] *= ReleasedShare;
                Metric[i] *= ReleasedShare;
                hasReleased = true;
            }
        }

        return hasReleased;
    }

    /// <summary>Adds JᵀW·motion to the result. It spoils the motion.</summary>
    private void AddPull(Column motion, Column result)
    {
        _coupling?.Apply(motion);
        Team.Run(new PullLoop(this, motion), motion.Length);
        smoothed.Term.Map.AddTranspose(motion, result);
    }

    private void AddResponse(double scale, Column motion, Column slopes)
    {
        _coupling?.Apply(motion);
        Team.Multiply(scale, _curvatures, motion, motion);
        Team.Add(slopes, 1, motion, slopes);
    }

    private readonly struct WeightLoop(RowCurvature owner, double reach, double irlsFloor, double cap) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            SmoothedTerm smoothed = owner.Smoothed;
            RowState rows = smoothed.Term.State;
            Smoother smoother = smoothed.Term.Smoother;
            Column metric = owner.Metric, derivatives = smoothed.Term.Sweep.Derivatives;
            bool hasKink = smoothed.HasMultipliers;
            TV mu = TV.Broadcast(hasKink ? smoothed.Smoothing : 0), steepest = TV.Broadcast(smoothed.Steepness);
            TV stiffest = TV.Broadcast(hasKink ? smoothed.Stiffness : double.MaxValue);
            TV gentlest =
                TV.Broadcast(hasKink && !smoother.HasScalarProx ? 0 : StraightShareOfMean * smoothed.Stiffness);
            TV factor = TV.Broadcast(smoothed.Term.Weight);
            TV low = TV.Broadcast(smoother.Kinks.Low), high = TV.Broadcast(smoother.Kinks.High);
            TV middle = (low + high) * TV.Broadcast(0.5);

            // A row of a convex penalty that has no slope still has a kink ahead of it. That of a flat one has none.
            TV leastPull = TV.Broadcast(hasKink && smoother.WeakConvexity == 0 ? smoothed.RmsSlope : 0);
            TV faintest = TV.Broadcast(smoothed.IsConstraint ? FaintShare * smoothed.Stiffness : 0);

            // A plane has no kink ahead, at 0 or elsewhere. Its rows get a proximal weight, which limits the step.
            bool isPlane = smoothed.IsPlane;
            TV extent = TV.Broadcast(smoothed.RmsSlope / smoothed.Stiffness);
            for (int i = start; i < end; i += TV.Count)
            {
                TV z = rows.Residuals.Load<TV>(i), q = rows.ConvexSlopes.Load<TV>(i), exact = metric.Load<TV>(i);
                TV move = (z - owner._residuals.Load<TV>(i)) * TV.Broadcast(reach);
                TV t = hasKink ? TV.MultiplyAdd(mu, rows.Multipliers.Load<TV>(i), z)
                    : isPlane ? TV.MaxNative(extent, TV.Broadcast(PlaneGrowth) * TV.Abs(move))
                    : z;
                if (!rows.Scales.IsEmpty)
                {
                    TV scale = rows.Scales.Load<TV>(i);
                    t -= scale * TV.Choose(TV.Less(t, scale * middle), low, high);
                }

                TV inverse = TV.Broadcast(1) / t, atKink = TV.Equal(t, default);
                TV predicted = TV.MultiplyAdd(owner._curvatures.Load<TV>(i), move, owner._slopes.Load<TV>(i));
                TV most = TV.MaxNative(steepest, TV.Abs(q));
                TV secant = (q - Simd.Clamp(predicted, -most, most)) * inverse;
                TV pull = TV.MaxNative(TV.MaxNative(TV.Abs(q), TV.Abs(rows.Slopes.Load<TV>(i))), leastPull);
                TV reweighted = TV.Choose(atKink, TV.Broadcast(smoothed.Stiffness), TV.Abs(pull * inverse));
                secant =
                    TV.Choose(atKink, reweighted, Simd.Clamp(secant, TV.Broadcast(irlsFloor) * reweighted, stiffest));
                secant &= ~TV.Less(reweighted, faintest);
                TV straight =
                    TV.LessOrEqual(exact, TV.MinNative(gentlest, reweighted * TV.Broadcast(StraightShareOfPull)));
                TV curvature = TV.MinNative(TV.MaxNative(exact, straight & secant), TV.Broadcast(cap));
                owner._residuals.Store(i, z);
                owner._slopes.Store(i, q);
                owner._curvatures.Store(i, curvature);
                TV derivative = derivatives.Load<TV>(i);
                metric.Store(i, factor * rows.Counted<TV>(i) * curvature * derivative * derivative);
            }

            return default;
        }
    }

    private readonly struct PullLoop(RowCurvature owner, Column motion) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Sweep sweep = owner.Smoothed.Term.Sweep;
            TV factor = TV.Broadcast(owner.Smoothed.Term.Weight);
            for (int i = start; i < end; i += TV.Count)
            {
                TV weight = factor * sweep.State.Counted<TV>(i) * owner._curvatures.Load<TV>(i);
                motion.Store(i, weight * sweep.Derivatives.Load<TV>(i) * motion.Load<TV>(i));
            }

            return default;
        }
    }
}
