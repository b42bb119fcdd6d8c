namespace DcDsl.Models;

/// <summary>
/// The convex stand-in for a nonconvex penalty. The fit under it starts the real one near a good minimum.
/// </summary>
internal static class Tangent
{
    /// <summary>
    /// The L1 penalty that rises from 0 as steeply as the term's. The data gives the scale of "near 0".
    /// </summary>
    public static L1 Of<TPenalty>(Term<TPenalty> term, double[] data)
        where TPenalty : struct, IPenalty<TPenalty>
    {
        double step = 1e-12 * Medians.Scale(data);
        double atZero = term.Penalty.ValueOf(new double[term.Rows]);
        double rise = term.Penalty.ValueOf([.. Enumerable.Repeat(step, term.Rows)]) - atZero;
        return new L1(term.Weight * Math.Max(rise / (step * term.Rows), 0));
    }
}
