using DcDsl.Algebra;

namespace DcDsl.Evaluation;

/// <summary>The size of the noise, as the residuals show it.</summary>
internal static class NoiseScale
{
    // The median of |z| for a standard normal z.
    private const double NormalMedian = 0.6744897501960817;

    /// <summary>What multiplies a likelihood's inverse Hessian: its factor, times σ² if that is not known.</summary>
    public static double Dispersion(TermRoles roles, int freedom) => roles.Likelihood is { HasKnownScale: true } known
        ? known.Factor
        : 2 * roles.Losses.Sum(term => term.Value(0)) / freedom;

    /// <summary>σ, or NaN where the formulas' values are not residuals.</summary>
    public static double Of(TermRoles roles, LossRows[] losses, int rank, int freedom)
    {
        if (freedom <= 0 || Array.Exists(roles.Losses, HasNoResiduals))
        {
            return double.NaN;
        }

        if (roles.Likelihood is { } squares)
        {
            return Math.Sqrt(Dispersion(roles, freedom) / squares.Factor);
        }

        // A fit can make as many residuals vanish as it has unknowns, so the smallest say nothing of the noise.
        double[] sizes = [.. losses.SelectMany(Sizes)];
        double below = OrderStatistics.Select(sizes, (sizes.Length + rank - 1) / 2);
        return (below + OrderStatistics.Select(sizes, (sizes.Length + rank) / 2)) / (2 * NormalMedian);
    }

    private static bool HasNoResiduals(Term term) =>
        term.Smoother.IsLinear || Likelihood.Of(term) is { HasKnownScale: true };

    private static IEnumerable<double> Sizes(LossRows loss) =>
        loss.Residuals.Where((_, i) => loss.Term.Settings.RowWeights[i] > 0).Select(Math.Abs);
}
