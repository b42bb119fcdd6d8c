using System.Numerics;
using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// Levenberg–Marquardt for small fits, with the gain-ratio rule of Nielsen (1999). Each lane has a damping of its own
/// and takes its own decisions by masks, so a fit never depends on its neighbours, and one that ends can be replaced at
/// once. A fit that it cannot finish is given up, for the general solver.
/// </summary>
internal sealed class LaneMarquardt<TV>
    where TV : unmanaged, ILanes<TV>
{
    // Most guesses are near enough for steps that are almost Gauss–Newton's.
    private const double FirstDamping = 1e-3;

    // A step that gains just what was predicted cuts the damping to this share, and a refused one raises it this much.
    private const double FastestFall = 0.1;
    private const double LeastRise = 4;

    // The loss's own curvature takes over from reweighting once a step would gain less than this share.
    private const double NewtonShare = 0.2;

    // The share of its metric that an unknown keeps from one step to the next, if its effect fades.
    private const double Memory = 0.25;

    // A step is taken back if one unknown's part in it, by its effect at the end, is this many times what was foreseen.
    private const double MostOvershoot = 100;

    // The first steps go only this share of the way to a bound. A height that lands on 0 freezes its component's shape,
    // which should have found its place before.
    private const int InteriorSteps = 4;
    private const double InteriorReach = 0.8;

    // A fit with kinks gets the formula's curvature after so many refused steps, and again after as many more.
    private const double Refusals = 3;

    // Steps are judged by the merit. A fit is given up if its rounding, as from an outlier far out on a straight tail,
    // is over this share of what moving x by its own size is worth.
    private const double MostHidden = 1e-4;

    private readonly LaneModel<TV> _model;
    private readonly LaneStep<TV> _step;
    private readonly LaneCurvature<TV>? _curvature;
    private readonly int _unknowns;

    // The trial and the point before the current one; the size of each unknown's start; and the trust region's metric.
    private readonly Registers<TV> _trial, _previous, _sizes, _metric, _move;
    private TV _damping, _retryDamping, _predicted, _noise, _exact, _fresh, _returns, _live, _passes, _steps, _start;
    private TV _converged, _ended, _isRegular, _stake;
    private double _firstDamping, _mostPasses;

    public LaneMarquardt(LaneModel<TV> model)
    {
        (_model, _unknowns) = (model, model.Unknowns);
        (X, _trial, _previous, _sizes, _metric, _move) = (Take(), Take(), Take(), Take(), Take(), Take());
        (_step, _curvature) = (new(model, X), model.IsSmooth || model.IsAffine ? null : new(model));
        Termination = new(model, _step, X);

        Registers<TV> Take() => model.Pool.Take(model.Unknowns);
    }

    public LaneModel<TV> Model => _model;

    public LaneTermination<TV> Termination { get; }

    /// <summary>The current point.</summary>
    public Registers<TV> X { get; }

    /// <summary>Called in a pass in which some fits converge, while their undamped factor is at hand.</summary>
    public Action<LaneStep<TV>>? OnConverged { get; set; }

    /// <summary>The fits that the last pass has ended. Their lanes are free.</summary>
    public ref readonly TV Ended => ref _ended;

    /// <summary>Those of them that have converged.</summary>
    public ref readonly TV HasConverged => ref _converged;

    /// <summary>
    /// The fits whose point is regular and no worse than the start, so that another solver can go on.
    /// </summary>
    public TV CanResume => _isRegular & TV.LessOrEqual(_model.State.Objective, _start);

    /// <summary>The steps that were accepted.</summary>
    public ref readonly TV Steps => ref _steps;

    private static TV One
    {
        [MethodImpl(Compile.Inline)]
        get => TV.Broadcast(1);
    }

    /// <summary>Catches up with the bounds, and frees every lane. A fit is given up after so many passes.</summary>
    public void Reset(double tolerance, int mostPasses, double damping = FirstDamping)
    {
        _step.Refresh();
        (Termination.Tolerance, _mostPasses, _firstDamping) = (tolerance, mostPasses, _model.IsAffine ? 0 : damping);
        _live = _fresh = default;
    }

    /// <summary>Starts the one fit whose rows fill the lanes.</summary>
    public void Start(Column x)
    {
        for (int j = 0; j < _unknowns; j++)
        {
            _trial[j] = x.Broadcast<TV>(j);
        }

        _fresh = ~default(TV);
    }

    /// <summary>Starts a fit in one lane, whose data is in place.</summary>
    [MethodImpl(Compile.Inline)]
    public void Start<T>(int lane, ReadOnlySpan<T> x)
        where T : IFloatingPointIeee754<T>
    {
        for (int j = 0; j < x.Length; j++)
        {
            Lane.Set(ref _trial[j], lane, x[j]);
        }

        Lane.Set(ref _fresh, lane, true);
    }

    /// <summary>Writes the current point of the fit in one lane.</summary>
    [MethodImpl(Compile.Inline)]
    public void Read<T>(int lane, Span<T> x)
        where T : IFloatingPointIeee754<T>
    {
        for (int j = 0; j < x.Length; j++)
        {
            x[j] = T.CreateTruncating(Lane.Get(in X[j], lane));
        }
    }

    /// <summary>How far the objective of the fit in one lane is above that of its start.</summary>
    [MethodImpl(Compile.Inline)]
    public double Rise(int lane) => Lane.Get(in _model.State.Objective, lane) - Lane.Get(in _start, lane);

    /// <summary>Whether that fit has converged, and is no worse than its start by more than the test allows.</summary>
    [MethodImpl(Compile.Inline)]
    public bool HasAnswer(int lane) =>
        Lane.Has(in _converged, lane) && Rise(lane) <= Lane.Get(Termination.Allowed(~default(TV)), lane);

    /// <inheritdoc cref="LaneStep{TV}.Rank"/>
    public TV Rank() => _step.Rank();

    /// <summary>
    /// Tries the pending step of every fit, or its start, and then ends the fit or works out the next.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public void Iterate()
    {
        ref LaneState<TV> state = ref _model.State;
        if (Lane.Any(_fresh))
        {
            Begin();
        }

        TV before = state.Scale, gain = state.Merit - _model.Try(_trial, in _exact);
        TV isStalled = Accept(in gain);
        _model.Assemble(X);
        _curvature?.Add();
        _start = TV.Choose(_fresh, state.Objective, _start);
        TV overshoots = Measure(in before);
        TV decrement = Aim();

        // Damping only lowers the decrement, so a fit that fails this has not converged.
        TV allowed = Termination.Allowed(isStalled), isDefinite = _step.IsDefinite;
        TV isNear = _live & ~overshoots
            & TV.LessOrEqual(TV.MultiplyAdd(TV.Broadcast(0.5), decrement, state.Complementarity), allowed);
        (_converged, _isRegular, _passes) = (default, isDefinite, _passes + One);
        _ended = ~Lane.IsFinite(state.Merit) | TV.LessOrEqual(TV.Broadcast(_mostPasses), _passes);
        TV isBlind = _live & state.Exact & isDefinite & TV.Less(TV.Broadcast(MostHidden) * _stake, _noise);
        (_ended, _isRegular) = (_ended | isBlind, _isRegular & ~isBlind);
        if (Lane.Any(isNear & state.Exact))
        {
            Check(isNear & state.Exact, in allowed);
        }

        Prepare(in decrement, in isDefinite, in overshoots);
    }

    [MethodImpl(Compile.HotLoop)]
    private void Begin()
    {
        TV fresh = _fresh, old = ~fresh;
        for (int j = 0; j < _unknowns; j++)
        {
            TV start = _step.IsBounded ? Simd.Clamp(_trial[j], _step.Lower[j], _step.Upper[j]) : _trial[j];
            _trial[j] = TV.Choose(fresh, start, _trial[j]);
            _sizes[j] = TV.Choose(fresh, start * start, _sizes[j]);
            _metric[j] &= old;
        }

        _damping = TV.Choose(fresh, TV.Broadcast(_firstDamping), _damping);
        _curvature?.Forget(fresh);
        _exact = _model.IsParabolic ? ~default(TV) : _exact & old;
        (_passes, _steps, _returns, _live) = (_passes & old, _steps & old, _returns & old, _live | fresh);
    }

    /// <summary>
    /// Moves to the trial where it is no worse, and sets the damping. Returns the fits that gained little.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private TV Accept(in TV gain)
    {
        ref LaneState<TV> state = ref _model.State;
        TV isStep = _live & ~(_fresh | _returns), accepted = ~isStep | TV.LessOrEqual(-_noise, gain);
        for (int j = 0; j < _unknowns; j++)
        {
            _previous[j] = TV.Choose(isStep, X[j], _trial[j]);
            X[j] = TV.Choose(accepted, _trial[j], X[j]);
        }

        // A gain that rounding hides says nothing against the model.
        TV ratio = TV.Choose(TV.Less(_noise, _predicted), gain / _predicted, One), excess = ratio + ratio - One;
        TV change = Simd.Clamp(One - (excess * excess * excess), TV.Broadcast(FastestFall), TV.Broadcast(2));
        _damping = TV.Choose(isStep, TV.Choose(accepted, change * _damping, _retryDamping), _damping);
        _steps += isStep & accepted & One;
        state.Refusals = ~_fresh & (state.Refusals + (~accepted & One));
        (state.Accepted, state.Fresh, state.Exact) = (accepted, _fresh, TV.Choose(accepted, _exact, state.Exact));
        return isStep & ~TV.Less(TV.Broadcast(Termination.Tolerance) * state.Scale, gain);
    }

    /// <summary>
    /// Sets the metric of the trust region, and the damped diagonal. Marquardt's metric, the diagonal of the matrix,
    /// lets an unknown with no effect run off. So it fades slowly, as in Moré (1978), and has a floor at which moving
    /// an unknown by its own size costs the whole objective. A start of 0 has no size; for it, the step is taken back
    /// if the unknown turns out to have had far more effect than the metric knew. Returns the fits where that is so.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private TV Measure(in TV scaleBefore)
    {
        (Registers<TV> matrix, Registers<TV> x) = (_model.Matrix, X);
        TV terms = default, overshoots = default, scale = _model.State.Scale;
        TV restraint = _model.IsAffine ? default : scale;
        for (int j = 0, at = 0; j < _unknowns; at += ++j + 1)
        {
            TV own = TV.Abs(matrix[at]), square = x[j] * x[j], moved = x[j] - _previous[j];
            TV foreseen = TV.MultiplyAdd(moved * moved, _metric[j], scaleBefore);
            overshoots |= TV.Less(TV.Broadcast(MostOvershoot) * foreseen, moved * moved * own);
            TV floor = TV.Less(default, _sizes[j]) & (restraint / TV.MaxNative(square, _sizes[j]));
            _metric[j] = TV.MaxNative(TV.MaxNative(own, floor), TV.Broadcast(Memory) * _metric[j]);
            _step.Diagonal[j] = TV.MultiplyAdd(_damping, _metric[j], matrix[at]);
            terms = TV.MultiplyAdd(own, square, terms);
        }

        Termination.Measure(terms);
        _stake = terms + scale;
        TV rounding = Termination.Rounding;
        rounding += _model.IsSmooth ? TV.Sqrt(scale) * TV.Sqrt(rounding) : _model.State.Noise;
        _noise = TV.MultiplyAdd(TV.Broadcast(4 * Lane.Epsilon<TV>()), TV.Abs(_model.State.Merit), rounding);
        return overshoots & ~_fresh;
    }

    /// <summary>Works out the damped step and its trial point. Returns its decrement.</summary>
    [MethodImpl(Compile.HotLoop)]
    private TV Aim()
    {
        TV decrement = _step.Solve(4 * Lane.Epsilon<TV>()), isDefinite = _step.IsDefinite, length = default;
        TV isInterior = TV.Less(_steps, TV.Broadcast(_model.IsAffine ? 0 : InteriorSteps));
        TV confined =
            _step.IsBounded ? _step.Confine(TV.Choose(isInterior, TV.Broadcast(InteriorReach), One)) : default;
        for (int j = 0; j < _unknowns; j++)
        {
            TV move = _move[j] = isDefinite & _step.Step[j];
            _trial[j] = TV.Choose(isDefinite, _step.End(j), X[j]);
            length = TV.MultiplyAdd(_metric[j] * move, move, length);
        }

        // Damping as large as the curvature along a step about halves it.
        _predicted = _step.IsBounded ? confined : TV.Broadcast(0.5) * TV.MultiplyAdd(_damping, length, decrement);
        TV curvature = TV.Less(default, length) & (decrement / length);
        _retryDamping = TV.MaxNative(TV.Broadcast(LeastRise) * _damping, curvature);
        return decrement | ~isDefinite;
    }

    [MethodImpl(Compile.HotLoop)]
    private void Check(in TV candidates, in TV allowed)
    {
        _converged = Termination.Check(in candidates, in allowed);
        TV isSingular = candidates & Termination.IsSingular;
        (_ended, _isRegular) = (_ended | _converged | isSingular, _isRegular & ~isSingular);
        if (OnConverged is not null && Lane.Any(_converged))
        {
            OnConverged(_step);
        }
    }

    /// <summary>
    /// Chooses the weights of the next pass, and sends back the fits that have overshot or have no step.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private void Prepare(in TV decrement, in TV isDefinite, in TV overshoots)
    {
        ref LaneState<TV> state = ref _model.State;
        _ended &= _live;
        (_live, _fresh, _returns) = (_live & ~_ended, default, overshoots | ~isDefinite);
        if (Lane.Any(_returns))
        {
            for (int j = 0; j < _unknowns; j++)
            {
                _trial[j] = TV.Choose(overshoots, _previous[j], _trial[j]);
                _move[j] &= ~overshoots;
            }

            // The loss's own curvature may well be indefinite. That of reweighting is so only through rounding.
            TV isLost = ~isDefinite & (_model.IsParabolic ? ~default(TV) : ~state.Exact);
            TV raised = TV.MaxNative(TV.Broadcast(10) * _damping, TV.Broadcast(1e3 * Lane.Epsilon<TV>()));
            _damping = TV.Choose(isLost, raised, _damping);
        }

        TV isClose =
            ~_returns & state.Accepted & TV.Less(decrement, (TV.Broadcast(2 * NewtonShare) * state.Scale) + _noise);
        _exact = _model.IsParabolic ? _exact : isClose;
        state.Decrement = isDefinite & decrement;
        if (!_model.IsSmooth && Lane.Any(_live))
        {
            _model.Predict(_move);
            RenewCurvature();
        }
    }

    /// <summary>A fit whose matrix it has made indefinite goes without, until its next turn.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void RenewCurvature()
    {
        _curvature?.Forget(_returns);
        TV rounds = _model.State.Refusals / TV.Broadcast(Refusals);
        TV isDue = _live & ~_returns & ~_model.State.Accepted & TV.Equal(rounds, TV.Floor(rounds));
        if (_curvature is not null && Lane.Any(isDue))
        {
            _curvature.Estimate(in isDue, X, _move);
        }
    }
}
