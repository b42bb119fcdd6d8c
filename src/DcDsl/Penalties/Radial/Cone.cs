namespace DcDsl.Smoothing;

/// <summary>
/// ψ(|z|) for a smooth convex ψ that rises at 0, such as a plain sum. On lengths it has a kink, and so needs a prox.
/// </summary>
internal readonly struct Cone<TPenalty>(TPenalty smooth) : IScalarPenalty<Cone<TPenalty>>
    where TPenalty : struct, ISmoothPenalty<TPenalty>
{
    public double WeakConvexity => 0;

    public double Value(double z) => smooth.Value(Math.Abs(z));

    public double Prox(double z, double smoothing) => Math.Abs(z) <= smoothing * smooth.Derivative(0)
        ? 0
        : Math.CopySign(SmoothSmoother<TPenalty>.Prox(smooth, smoothing, Math.Abs(z)), z);
}
