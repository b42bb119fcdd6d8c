using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>
/// The rows of a term whose formula is the mean of counts, and which is solved as squares of deviances.
/// </summary>
internal static class CountRows
{
    public static bool HasCounts(this Term term) => term.Settings.CountForm != CountForm.None;

    public static Column Counts(this TermSettings settings) => settings.Data[^1];

    /// <summary>The constant that its counts of 0 add to what the solvers minimise; 0 for any other term.</summary>
    public static double Excess(Term term, TermSettings settings)
    {
        double zeros = 0;
        for (int i = 0, rows = term.HasCounts() ? term.Rows : 0; i < rows; i++)
        {
            zeros += settings.Counts()[i] == 0 ? settings.RowWeights[i] : 0;
        }

        return zeros > 0 ? zeros * term.Weight * ((Term<ChiSquared>)term).Penalty.Lambda : 0;
    }

    /// <summary>The same for all terms.</summary>
    public static double Excess(Evaluator sum)
    {
        double excess = 0;
        foreach (Term term in sum.Terms)
        {
            excess += Excess(term, term.Settings);
        }

        return excess;
    }

    /// <summary>An objective without that constant. What is left of an exact fit is only its rounding.</summary>
    public static double Net(double objective, double excess) =>
        Math.Abs(objective - excess) < Numerics.Simd.SumRounding * excess ? 0 : objective - excess;

    /// <summary>
    /// The mean of each row at the current point. No other thread may be reading the term's settings.
    /// </summary>
    public static double[] Means(Term term)
    {
        term.Settings.CountForm = CountForm.Miss;
        try
        {
            term.Read(0);
            return [.. term.Sweep.Residuals.Span.ToArray().Select((miss, i) => miss + term.Settings.Counts()[i])];
        }
        finally
        {
            term.Settings.CountForm = CountForm.Deviance;
        }
    }
}
