namespace DcDsl.Benchmarks;

/// <summary>A kind of target, with its loss: half the deviance of a row whose linear predictor is η.</summary>
/// <param name="Name">The family, as glmnet calls it.</param>
/// <param name="Draw">A target for an η.</param>
/// <param name="Mean">The mean of the target at an η. The slope of the loss is that less the target.</param>
/// <param name="Cumulant">b(η), where the loss is b(η) − yη + b*(y).</param>
/// <param name="Conjugate">b*.</param>
internal sealed record Response(
    string Name, Func<Random, double, double> Draw, Func<double, double> Mean, Func<double, double> Cumulant,
    Func<double, double> Conjugate)
{
    public static Response Normal { get; } =
        new("gaussian", (random, eta) => eta + random.Normals(1)[0], eta => eta, eta => eta * eta / 2, m => m * m / 2);

    public static Response Labels { get; } = new(
        "binomial",
        (random, eta) => random.NextDouble() < Sigmoid(eta) ? 1 : 0,
        Sigmoid,
        eta => Math.Max(eta, 0) + Math.Log(1 + Math.Exp(-Math.Abs(eta))),
        m => TimesLog(m) + TimesLog(1 - m));

    public static Response Counts { get; } = new(
        "poisson",
        (random, eta) => MathNet.Numerics.Distributions.Poisson.Sample(random, Math.Exp(eta)),
        Math.Exp,
        Math.Exp,
        m => TimesLog(m) - m);

    private static double Sigmoid(double eta) => 1 / (1 + Math.Exp(-eta));

    private static double TimesLog(double value) => value > 0 ? value * Math.Log(value) : 0;
}
