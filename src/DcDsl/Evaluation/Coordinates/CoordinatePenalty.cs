using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>A penalty on x, one unknown at a time: ω·f(r·x) − s·x, where ω and s make a tangent of g.</summary>
internal sealed class CoordinatePenalty(Term term)
{
    // A step that breaks the ties among zeros, and changes no other entry.
    private const double Nudge = 1e-20;

    // The width of the kink, as a share of the smallest nonzero entry.
    private const double KinkShare = 1e-9;

    // A prox exists up to μ = 1/η, which is twice the largest smoothing. This stays a little under it.
    private const double MostSmoothings = 1.8;

    // Stands in for infinity under a convex penalty, and leaves room to be multiplied by data.
    private const double EndlessSmoothing = 1e200;

    // Central differences are exact on the quadratic pieces of a penalty, so they can span this share of x.
    private const double Span = 1.0 / 1024;

    private readonly Smoother _smoother = term.Smoother;
    private readonly Column _weights = Column.Allocate(term.Rows);
    private readonly Column _tilts = Column.Allocate(term.Rows);
    private readonly Column _factors = term.Sweep.Derivatives;
    private double _largestSmoothing;
    private Box? _bounds;

    // Pulls that are known to leave an unknown at 0, for a weight of 1. So do all those between.
    private double _lowestPull;
    private double _highestPull;

    public bool IsActive => term.Weight > 0 && _smoother.Steepness(1) > 0;

    /// <summary>Takes the tangent at x. Ties, as among zeros, go the way that the loss pulls.</summary>
    public void Linearise(Column gradient, Column curvatures)
    {
        (RowState rows, _bounds) = (term.State, term.Map.Domain.Bounds);
        _largestSmoothing = Math.Min(MostSmoothings * _smoother.LargestSmoothing, EndlessSmoothing);
        (_lowestPull, _highestPull) = (double.PositiveInfinity, double.NegativeInfinity);
        rows.Team.Scale(term.Weight, rows.Weights, _weights);
        if (!_smoother.HasConcavePart)
        {
            return;
        }

        Column direction = term.Map.Domain.Direction;
        for (int j = 0; j < rows.Count; j++)
        {
            direction[j] = term.Map.Domain.X[j] == 0 && curvatures[j] > 0 ? -gradient[j] / curvatures[j] : 0;
        }

        term.Observe(Nudge);
        Sharpen();
        for (int j = 0; j < rows.Count; j++)
        {
            _tilts[j] = _weights[j] * _factors[j] * ((rows.Kept[j] * rows.ConvexSlopes[j]) - rows.Slopes[j]);
            _weights[j] *= rows.Kept[j];
        }

        direction.Span.Clear();
    }

    /// <summary>Writes the slopes and the adjoint at x, with the tangent that was last taken.</summary>
    public void Inspect()
    {
        if (!_smoother.HasConcavePart)
        {
            term.Observe(0);
            Sharpen();
        }

        term.Observe(0);
        term.WriteAdjoint();
    }

    /// <summary>The term itself at x.</summary>
    public double Value() => term.Value(0);

    /// <summary>The value for one unknown.</summary>
    public double Value(int j, double x) => (_weights[j] * _smoother.ConvexValue(_factors[j] * x)) - (_tilts[j] * x);

    /// <summary>Its first and second derivative, away from 0.</summary>
    public (double Slope, double Bend) Derivatives(int j, double x)
    {
        double step = Span * x, middle = Value(j, x), ahead = Value(j, x + step), behind = Value(j, x - step);
        double bend = ahead - middle - (middle - behind);
        bool isStraight = Math.Abs(bend) <= Simd.SumRounding * Math.Abs(middle);
        return ((ahead - behind) / (2 * step), isStraight ? 0 : bend / (step * step));
    }

    /// <summary>
    /// Minimises the penalty plus a parabola through x with the given slope. The curvature is raised where the
    /// penalty bends down more than the parabola bends up.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public double Minimise(int j, double x, double slope, ref double curvature) =>
        Minimise(j, x, slope, ref curvature, out _);

    /// <summary>The proximal gradient of one unknown, which keeps a slope too small to move x.</summary>
    [MethodImpl(Compile.Inline)]
    public double Residual(int j, double x, double slope, double curvature)
    {
        double next = Minimise(j, x, slope, ref curvature, out double free);
        return next == free ? slope - _tilts[j] : (x - next) * curvature;
    }

    /// <summary>The size of that for an unknown at 0. Most stay there, which is found without a prox.</summary>
    [MethodImpl(Compile.Inline)]
    public double Urge(int j, double slope, double curvature)
    {
        double pull = (_tilts[j] - slope) / (_weights[j] * _factors[j]);
        if (pull >= _lowestPull && pull <= _highestPull)
        {
            return 0;
        }

        double urge = Math.Abs(Residual(j, 0, slope, curvature));
        if (urge == 0 && curvature > 0 && double.IsFinite(pull) && _bounds?.IsPressed(j, slope - _tilts[j]) != true)
        {
            (_lowestPull, _highestPull) = (Math.Min(_lowestPull, pull), Math.Max(_highestPull, pull));
        }

        return urge;
    }

    /// <summary>Takes the slopes of the observed rows under a μ so small that only zeros lie in the kink.</summary>
    private void Sharpen()
    {
        RowState rows = term.State;
        double least = double.PositiveInfinity;
        Column z = rows.Residuals;
        for (int j = z.NextNonzero(0); j < z.Length; j = z.NextNonzero(j + 1))
        {
            least = z[j] == 0 ? least : Math.Min(least, Math.Abs(z[j]));
        }

        _smoother.PrepareNear(KinkShare * least / _smoother.Steepness(1));
        rows.Multipliers.Span.Clear();
        _smoother.Augmented(rows);
    }

    [MethodImpl(Compile.Inline)]
    private double Minimise(int j, double x, double slope, ref double curvature, out double free)
    {
        double factor = _factors[j], strength = _weights[j] * factor * factor;
        curvature = Math.Max(curvature, strength / _largestSmoothing);
        free = curvature > 0 ? x - ((slope - _tilts[j]) / curvature) : x;
        double smoothing = Math.Min(strength / curvature, _largestSmoothing);
        double next = smoothing > 0 ? _smoother.ConvexProx(factor * free, smoothing) / factor : free;
        return _bounds is null ? next : _bounds.Clamp(j, next);
    }
}
