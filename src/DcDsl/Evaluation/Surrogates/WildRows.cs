using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Finds whether a few rows of a term dwarf the rest, as a fill value or a huge weight makes them. Their rounding then
/// says nothing of the others, which may alone determine some unknowns. Rows that fall off by degrees, as along a
/// decay, leave no such gap.
/// </summary>
internal static class WildRows
{
    /// <summary>The rest are the rows under this share of the largest ones.</summary>
    public const double RestShare = 1e-2;

    /// <summary>They are dwarfed if their sum is this many times smaller, and so keeps under nine digits.</summary>
    public const double LeastRatio = 1e6;

    // Residuals of this share of their data are an exact fit, of the rest too.
    private const double ExactShare = 1e-11;

    /// <summary>By how many times the wild rows of a measured term outweigh the rest; 1 if there are none.</summary>
    /// <param name="smoothed">The term.</param>
    /// <param name="ordinary">The typical size of its data, which a row keeps where its terms vanish.</param>
    /// <param name="size">Its typical residual.</param>
    public static double Ratio(SmoothedTerm smoothed, double ordinary, double size)
    {
        (Term term, SmoothedRows rows) = (smoothed.Term, smoothed.Rows);
        double heaviness = term.Settings.HasRowWeights ? smoothed.TotalWeight / term.Map.Size / TypicalWeight(term) : 1;
        bool mayHave = heaviness * Math.Max(smoothed.Magnitude, ordinary) * RestShare * RestShare > ordinary;
        if (!mayHave || IsExact(size, ordinary))
        {
            return 1;
        }

        var random = new SplitMix(0, 0);
        Column probe = term.Map.Domain.Scratch;
        WriteProbe(term.Map.Domain.X, ref random, probe);
        Totals all = rows.SumMotions(probe, ordinary, double.PositiveInfinity), top = all;

        // By Cauchy–Schwarz, under half of the rows cannot make up a sum this large beside that of the squares.
        bool isEven = (1 - RestShare) * all.A * all.A > all.B * all.C / 2;
        while (!isEven && rows.SumMotions(probe, ordinary, RestShare * top.B / top.A) is var rest
            && 2 * rest.C > all.C && LeastRatio * rest.A < top.A)
        {
            top = rest;
        }

        return all.A / top.A is > 1 and < double.PositiveInfinity and var ratio ? ratio : 1;
    }

    public static bool IsExact(double size, double ordinary) => size <= ExactShare * ordinary;

    /// <summary>Gives the unknowns random signs, so that a row's product has about the size of its terms.</summary>
    public static void WriteProbe(Column unknowns, ref SplitMix random, Column probe)
    {
        for (int j = 0; j < probe.Length; j++)
        {
            // Sizes that vary keep two entries from cancelling exactly.
            double draw = random.Uniform() - 0.5;
            probe[j] = unknowns[j] * (draw + Math.CopySign(0.75, draw));
        }
    }

    /// <summary>It is 0 where the rows are on other machines, which are then always searched.</summary>
    private static double TypicalWeight(Term term) => term.Parts == RowParts.Here
        ? OrderStatistics.TypicalSize(term.State.Weights, term.State.Weights, OrderStatistics.FewSamples)
        : 0;
}
