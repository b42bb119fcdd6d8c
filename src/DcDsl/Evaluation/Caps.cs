using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>The losses of a problem that turn flat at a cap, and how its rows lie beside those caps.</summary>
internal sealed class Caps(Term[] terms, int unknowns)
{
    // Each stage of a continuation narrows a cap by this factor, or by more if it would take over so many stages.
    private const double Narrowing = 3;
    private const int MostStages = 12;

    private readonly double[] _widenings = new double[terms.Length];

    /// <summary>Null if the problem has none.</summary>
    public static Caps? For(Evaluator sum) =>
        Array.FindAll(sum.Terms, Applies) is [_, ..] terms ? new(terms, sum.Unknowns) : null;

    /// <summary>Whether a cap is widened by scaling its residuals, which the solver of small fits ignores.</summary>
    public bool ScaleResiduals => Array.Exists(terms, static term => term.Widening != 1);

    /// <summary>
    /// Whether a term holds data against a model under a cap. One on x itself is meant to be past it.
    /// </summary>
    public static bool Applies(Term term) => term.Settings.DataRows is not null && double.IsFinite(term.Cap);

    /// <summary>
    /// 1 for a cap that is twice the median residual or more. Any other starts a stage wider than that, since a loss
    /// that fades towards its cap has already lost much of its pull halfway.
    /// </summary>
    public static double FirstWidening(double median, double cap) =>
        2 * median / cap is > 1 and < double.PositiveInfinity and var factor ? Narrowing * factor : 1;

    /// <summary>The factor of the next stage, which is 1 at the last.</summary>
    public static double NextWidening(double factor) =>
        Math.Max(factor / Math.Max(Narrowing, Math.Pow(factor, 1.0 / MostStages)), 1);

    /// <summary>So few rows fit any model exactly, and say nothing for it where there are many.</summary>
    public static bool AreTooFew(int kept, int all, int unknowns) => kept <= unknowns && all > 2 * unknowns;

    /// <summary>Whether the current point keeps too few rows to be an answer.</summary>
    public bool KeepTooFew()
    {
        (int kept, int all) = (0, 0);
        foreach (Term term in terms)
        {
            (int near, int rows) = Count(term, term.Cap, out _);
            (kept, all) = (kept + (near * term.Width), all + (rows * term.Width));
        }

        return AreTooFew(kept, all, unknowns);
    }

    /// <summary>Widens each cap that is under twice the median residual here. Returns whether there was one.</summary>
    public bool Widen()
    {
        for (int k = 0; k < terms.Length; k++)
        {
            Term term = terms[k];
            (int near, int rows) = Count(term, term.Cap / 2, out Column lengths);
            _widenings[k] = 2 * near >= rows
                ? 1
                : FirstWidening(OrderStatistics.TypicalSize(lengths, term.Settings.RowWeights), term.Cap);
        }

        return _widenings.AsSpan().ContainsAnyExcept(1) && Apply();
    }

    /// <summary>Goes to the next stage. Returns whether some cap is still wider than its own.</summary>
    public bool Narrow()
    {
        foreach (ref double factor in _widenings.AsSpan())
        {
            factor = NextWidening(factor);
        }

        return Apply();
    }

    /// <summary>Gives each loss its own cap again.</summary>
    public void Restore()
    {
        _widenings.AsSpan().Fill(1);
        Apply();
    }

    /// <summary>The rows within a distance, and all that have a weight.</summary>
    private static (int Near, int All) Count(Term term, double distance, out Column lengths)
    {
        term.Read(0);
        lengths = term.Smoother.ByRow(term.State).Residuals;
        (int near, int all, Column weights) = (0, 0, term.Settings.RowWeights);
        for (int i = 0, rows = term.Weight > 0 && distance > 0 ? term.Rows : 0; i < rows; i++)
        {
            all += weights[i] > 0 ? 1 : 0;
            near += weights[i] > 0 && Math.Abs(lengths[i]) <= distance ? 1 : 0;
        }

        return (near, all);
    }

    private bool Apply()
    {
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k].WidenCap(_widenings[k]);
        }

        return _widenings.AsSpan().ContainsAnyExcept(1);
    }
}
