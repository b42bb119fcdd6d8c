namespace DcDsl.Models.Tests;

internal static class Expect
{
    /// <summary>The running test's cancellation token.</summary>
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static CancellationToken Cancelled => new(canceled: true);

    public static void Optimum(double expected, SolveResult result, double relative = 1e-6)
    {
        Assert.Equal(expected, result.Objective, relative * Math.Abs(expected));
        Assert.Equal(SolveStatus.Converged, result.Status);
    }

    public static void Close(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    /// <summary>The coefficients are close, and exactly 0 just where the expected ones are.</summary>
    public static void Model(double intercept, double[] coefficients, RegressionFit fit, double tolerance)
    {
        Close([intercept, .. coefficients], [fit.Intercept, .. fit.Coefficients], tolerance);
        Assert.Equal(coefficients.Select(value => value == 0), fit.Coefficients.Select(value => value == 0));
    }

    public static void Refusal(string words, Func<object> call) =>
        Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);

    /// <summary>Writes a measured figure that the docs quote.</summary>
    public static void Report(FormattableString figure) =>
        TestContext.Current.TestOutputHelper!.WriteLine(FormattableString.Invariant(figure));
}
