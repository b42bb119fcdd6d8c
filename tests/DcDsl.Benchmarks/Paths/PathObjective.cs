namespace DcDsl.Benchmarks;

/// <summary>Half the mean deviance plus λ·Σ (ratio·|w| + (1 − ratio)·w²/2), at x = (w, intercept).</summary>
internal sealed class PathObjective(PathData data, double ratio)
{
    private readonly Response _response = data.Response;
    private readonly double _saturated = data.Targets.Average(data.Response.Conjugate);

    /// <summary>The least λ that keeps w at 0.</summary>
    public double LargestLambda()
    {
        double mean = data.Intercept ? data.Targets.Average() : _response.Mean(0);
        return Largest(Pulls(Array.ConvertAll(data.Targets, y => mean - y))) / ratio;
    }

    public double Value(double[] x, double lambda) =>
        Predictors(x).Zip(data.Targets, (eta, y) => _response.Cumulant(eta) - (y * eta)).Average() + _saturated
        + (lambda * x[..^1].Sum(w => (ratio * Math.Abs(w)) + ((1 - ratio) * w * w / 2)));

    /// <summary>The dual objective at the slopes of x, made feasible: a lower bound whatever x is.</summary>
    public double LowerBound(double[] x, double lambda)
    {
        double[] slopes = [.. Predictors(x).Zip(data.Targets, (eta, y) => _response.Mean(eta) - y)];
        if (data.Intercept)
        {
            // The heavier side is scaled down, which keeps every mean within its range.
            double up = slopes.Sum(slope => Math.Max(slope, 0)), down = slopes.Sum(slope => Math.Max(-slope, 0));
            slopes = Array.ConvertAll(slopes, slope => slope * Math.Min(up, down) / (slope > 0 ? up : down));
        }

        double[] pulls = Pulls(slopes);
        double scale = ratio < 1 ? 1 : Math.Min(1, lambda / Largest(pulls));
        double excess = pulls.Sum(pull => Math.Pow(Math.Max(Math.Abs(pull) - (lambda * ratio), 0), 2));
        double ridge = ratio < 1 ? excess / (2 * lambda * (1 - ratio)) : 0;
        return _saturated - slopes.Zip(data.Targets, (slope, y) => _response.Conjugate(y + (scale * slope))).Average()
            - ridge;
    }

    private static double Largest(double[] values) => Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));

    private double[] Predictors(double[] x)
    {
        double[] etas = new double[data.Targets.Length];
        data.Features.Apply(x.AsSpan(..^1), etas);
        TensorPrimitives.Add(etas, x[^1], etas);
        return etas;
    }

    private double[] Pulls(double[] slopes)
    {
        double[] pulls = new double[data.Features.Columns];
        data.Features.ApplyTranspose(slopes, pulls);
        TensorPrimitives.Divide(pulls, slopes.Length, pulls);
        return pulls;
    }
}
