using System.Runtime.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>A penalty on x, one unknown at a time: ω·f(r·x) − s·x, where ω and s make a tangent of g.</summary>
internal sealed class CoordinatePenalty(Term term)
{
    private readonly Smoother _smoother = term.Smoother;
    private readonly Column _weights = Column.Allocate(term.Rows);
    private readonly Column _tilts = Column.Allocate(term.Rows);
    private readonly Column _factors = term.Sweep.Derivatives;
    private double _largestSmoothing;

    public bool IsActive => term.Weight > 0 && _smoother.Steepness(1) > 0;

    /// <summary>Takes the tangent at x. Ties, as among zeros, go the way that the loss pulls.</summary>
    public void Linearise(Column gradient, Column squares, double stiffness)
    {
        RowState rows = term.State;
        _largestSmoothing = Math.Min(1.8 * _smoother.LargestSmoothing, 1e200);
        rows.Team.Scale(term.Weight, rows.Weights, _weights);
        if (!_smoother.HasConcavePart)
        {
            return;
        }

        Column direction = term.Map.Line.Direction;
        for (int j = 0; j < rows.Count; j++)
        {
            direction[j] = term.Map.Line.X[j] == 0 && squares[j] > 0 ? -gradient[j] / (stiffness * squares[j]) : 0;
        }

        term.Observe(1e-20);
        double least = double.PositiveInfinity;
        foreach (double z in rows.Residuals.Span)
        {
            least = z == 0 ? least : Math.Min(least, Math.Abs(z));
        }

        double smoothing = 1e-9 * least / _smoother.Steepness(1);
        _smoother.PrepareNear(smoothing);
        rows.Multipliers.Span.Clear();
        _smoother.Augmented(rows);
        for (int j = 0; j < rows.Count; j++)
        {
            _tilts[j] = _weights[j] * _factors[j] * ((rows.Kept[j] * rows.ConvexSlopes[j]) - rows.Slopes[j]);
            _weights[j] *= rows.Kept[j];
        }

        direction.Span.Clear();
    }

    /// <summary>The value for one unknown.</summary>
    public double Value(int j, double x) => (_weights[j] * _smoother.ConvexValue(_factors[j] * x)) - (_tilts[j] * x);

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

    [MethodImpl(Compile.Inline)]
    private double Minimise(int j, double x, double slope, ref double curvature, out double free)
    {
        double factor = _factors[j], strength = _weights[j] * factor * factor;
        curvature = Math.Max(curvature, strength / _largestSmoothing);
        free = curvature > 0 ? x - ((slope - _tilts[j]) / curvature) : x;
        double smoothing = Math.Min(strength / curvature, _largestSmoothing);
        return smoothing > 0 ? _smoother.ConvexProx(factor * free, smoothing) / factor : free;
    }
}
