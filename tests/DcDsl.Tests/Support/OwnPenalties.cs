namespace DcDsl.Tests.Support;

[DcPenalty]
internal readonly partial record struct Pinball(double Left, double Right) : IScalarPenalty<Pinball>
{
    public double WeakConvexity => 0;

    public double Value(double z) => z < 0 ? -Left * z : Right * z;

    public double Prox(double z, double smoothing) => z - Math.Clamp(z, -smoothing * Left, smoothing * Right);
}

[DcPenalty]
internal readonly partial record struct PseudoHuber(double Lambda) : ISmoothPenalty<PseudoHuber>
{
    public double Value(double z) => Lambda * (Math.Sqrt(1 + (z * z)) - 1);

    public double Derivative(double z) => Lambda * z / Math.Sqrt(1 + (z * z));
}

/// <summary>A penalty as another language would write it: the generator never sees it.</summary>
internal readonly record struct UnliftedPinball(double Left, double Right) : IScalarPenalty<UnliftedPinball>
{
    public double WeakConvexity => 0;

    public double Value(double z) => new Pinball(Left, Right).Value(z);

    public double Prox(double z, double smoothing) => new Pinball(Left, Right).Prox(z, smoothing);
}

internal readonly record struct UnliftedPseudoHuber(double Lambda) : ISmoothPenalty<UnliftedPseudoHuber>
{
    public double Value(double z) => new PseudoHuber(Lambda).Value(z);

    public double Derivative(double z) => new PseudoHuber(Lambda).Derivative(z);
}
