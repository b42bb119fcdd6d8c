namespace DcDsl.Models;

/// <summary>A fitted trend.</summary>
public sealed class TrendFit
{
    internal TrendFit(double[] trend, int[] knots, int[] ignoredRows, SolveResult result) =>
        (Trend, Knots, IgnoredRows, Result) = (trend, knots, ignoredRows, result);

    /// <summary>The trend at every row of the series, gaps included, in the order given.</summary>
    public double[] Trend { get; }

    /// <summary>
    /// The points, counted from 0, where the N-th difference is not 0: the first point of each new level for order 1,
    /// each corner for order 2. The power schedule leaves no difference exactly 0, so most points are its knots.
    /// </summary>
    public int[] Knots { get; }

    /// <summary>The points, counted from 0, that a capped or trimmed loss left out. Gaps are not among them.</summary>
    public int[] IgnoredRows { get; }

    /// <summary>The solver's report.</summary>
    public SolveResult Result { get; }
}
