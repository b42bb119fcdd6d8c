namespace DcDsl.Curves;

/// <summary>Writes the report of a fit.</summary>
internal static class Reports
{
    /// <summary>Takes the fit's problem, under the loss whose errors are those of its rows.</summary>
    public static FitReport Write(
        Problem problem, Observations data, double[] x, Uncertainty uncertainty, string[]? names = null)
    {
        // The problem sees residuals over their sigmas, whose density is greater by that factor.
        FitReport report = new(problem, x, names, uncertainty);
        return data.Sigma is not { } sigma ? report : new(problem, x, names, uncertainty)
        {
            LogLikelihood =
                report.LogLikelihood - sigma.Select((size, row) => (data.Weights?[row] ?? 1) * Math.Log(size)).Sum(),
        };
    }
}
