using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// Levenberg–Marquardt steps, with Nielsen's update of the damping (1999), and the geodesic acceleration of Transtrum
/// and Sethna (2012), which follows a curved valley.
/// </summary>
internal sealed class LevenbergMarquardt
{
    // A share of the diagonal that leaves a Gauss–Newton step to the last digit.
    private const double LeastDamping = 1e-16;

    // The squared length of the acceleration, as a share of that of the step.
    private const double MostAcceleration = 0.5;

    // What the damping is multiplied by at least and at most after a full step, and at most after a cut one.
    private const double MostFall = 0.2;
    private const double MostRise = 2;
    private const double MostCutRise = 4;

    // As a trust region doubles after a good step to its edge, so the damping at least halves after one that it held
    // back, and that gained half of its prediction.
    private const double HeldFall = 0.5;

    // The damping grows by 2, 4, 8 and so on, from no less than this. So many retries span the range of doubles.
    private const double LeastRetryDamping = 1e-12;
    private const int MostRetries = 24;

    // Kinks can cut a good direction short. There it gets a few trials before the damping is blamed.
    private const int KinkedTrials = 4;

    // The acceleration of a step that promises less than this many times the noise is itself noise.
    private const double LeastAcceleratedReduction = 1e3;

    private readonly Descent _descent;
    private readonly NewtonModel _model;
    private readonly FullHessian _hessian;
    private readonly Plan _plan;
    private readonly Evaluator _sum;

    private readonly TrustRegion _region;
    private readonly Column _work;
    private double _damping;
    private bool _isTrusted;

    public LevenbergMarquardt(Descent descent, NewtonModel model, FullHessian hessian, Plan plan)
    {
        (_descent, _model, _hessian, _plan, _sum) = (descent, model, hessian, plan, descent.Sum);
        (_region, _work) = (new(_sum, hessian, plan.BoundsEachUnknown), Column.Allocate(_sum.Unknowns));
        Array.ForEach(_sum.Terms, term => term.ReserveTrials());
    }

    /// <summary>
    /// Whether the steps take in the second derivatives of the residuals. That costs conjugate gradients, and pays only
    /// where large residuals make Gauss–Newton steps crawl, or a linear penalty or a constraint holds the curvature.
    /// </summary>
    public bool IsSecondOrder { get; set; }

    /// <summary>Whether the damping, and not the model, set the length of the last step.</summary>
    public bool WasHeldBack { get; private set; }

    public void Restart()
    {
        (_damping, _isTrusted, IsSecondOrder) = (_plan.FirstDamping, false, _plan.StartsSecondOrder);
        _region.Restart();
    }

    /// <summary>Takes one step on the assembled model. Returns false if it finds none.</summary>
    public bool Step(bool isSmooth)
    {
        _model.WriteDiagonal(_work);
        if (IsSecondOrder)
        {
            _hessian.EstimateDiagonal();
            _sum.Team.Add(_work, 1, _hessian.Diagonal, _work);
        }

        _region.Fit(_work);
        for (int retry = 0; retry < MostRetries; retry++)
        {
            _region.Reopen();
            do
            {
                Aim();
            }
            while (_region.Confine(_damping));

            double predicted = -_sum.Team.Dot(_descent.Gradient, _sum.Direction);
            double length = _sum.Team.Dot(_region.Scales, _sum.Direction, _sum.Direction);
            bool isTried = _isTrusted || predicted < LeastAcceleratedReduction * _descent.Noise || Accelerate(length);
            if (isTried && _descent.Search(Trials.Apart, isSmooth ? 1 : KinkedTrials))
            {
                Adapt(predicted, length);
                return true;
            }

            _damping = Math.Max(_damping, LeastRetryDamping) * Math.Pow(2, retry + 1);
            _sum.Halt();
        }

        _damping = _plan.FirstDamping;
        return false;
    }

    /// <summary>The damping falls smoothly as the gain ratio nears 1.</summary>
    private void Adapt(double predicted, double squaredLength)
    {
        WasHeldBack = 2 * _damping * squaredLength > predicted;
        double ratio = 2 * _descent.Gain / (predicted + (_damping * squaredLength)), excess = (2 * ratio) - 1;
        double factor = _descent.Step < 1
            ? Math.Min(1 / _descent.Step, MostCutRise)
            : Math.Clamp(1 - (excess * excess * excess), MostFall, WasHeldBack && excess > 0 ? HeldFall : MostRise);
        _isTrusted |= Math.Abs(ratio - 1) < _plan.TrustedMiss;
        _damping = Math.Clamp(_damping * (double.IsNaN(factor) ? 1 : factor), LeastDamping, 1 / Simd.Tiny);
    }

    private void Aim()
    {
        if (!IsSecondOrder)
        {
            _model.Factor(_damping, _region.Scales);
            _descent.AimDownhill(_model);
            return;
        }

        _model.Factor(_damping, _region.Scales, _hessian.Diagonal);
        _model.Minimise(_descent.Gradient, _work, Descent.DirectionAccuracy, _hessian);
        _sum.Direction.CopyFrom(_work);
    }

    /// <summary>Adds half of the acceleration. Returns false if it is too large for the model to be trusted.</summary>
    private bool Accelerate(double squaredLength)
    {
        _hessian.WriteAcceleration(_work);
        _model.Solve(_work, Descent.DirectionAccuracy);
        _sum.Team.Add(_sum.Direction, -0.5, _work, _sum.Direction);
        return _sum.Team.Dot(_region.Scales, _work, _work) <= MostAcceleration * squaredLength;
    }
}
