using System.Text;
using System.Text.Json.Serialization;
using DcDsl.Evaluation;

namespace DcDsl;

/// <summary>
/// What is published of a fit: named estimates with errors and tests, correlations, and criteria. It prints as a table,
/// and System.Text.Json serialises it.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class FitReport
{
    // A central difference over this share of a standard error loses nothing that matters to an error.
    private const double ProbeShare = 1e-3;

    private readonly double[] _x;

    // The numbers that the rows in use hold.
    private readonly double _count;

    // Whether the rows have no weights, so that a new one is like them.
    private readonly bool _isEven;

    /// <summary>Reports on the answer of a solve.</summary>
    /// <param name="problem">The problem, with the data that it was solved on.</param>
    /// <param name="x">The answer.</param>
    /// <param name="names">One for each unknown. The default is <see cref="Problem.UnknownNames"/>.</param>
    /// <param name="uncertainty">The errors at x, if they are not to be found by the default method.</param>
    public FitReport(Problem problem, double[] x, IReadOnlyList<string>? names = null, Uncertainty? uncertainty = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Require.Vector(_x = [.. Require.Given(x)], problem.Unknowns, nameof(x));
        Require.Length(names?.Count ?? x.Length, x.Length, nameof(names));
        Uncertainty = uncertainty ?? problem.EstimateUncertainty(x);
        Require.Length(Uncertainty.Reasons.Length, x.Length, nameof(uncertainty));
        Parameters = [.. x.Select((value, j) => Tested(
            (names ?? problem.UnknownNames)[j], value, Uncertainty.StandardErrors[j], Uncertainty.Reasons[j]))];
        Term[] losses = new TermRoles(problem.Evaluator).Losses;
        _count = (double)RowsUsed * (losses is [var first, ..] ? first.Width : 1);
        _isEven = losses is [{ Settings.HasRowWeights: false, Width: 1 }];
        if (losses is [var counts] && counts.HasCounts())
        {
            (Deviance, ChiSquare, LogLikelihood) = OfCounts(problem.Evaluator, counts, x);
        }
        else if (losses is [{ BoxedPenalty: Squared or ChiSquared } loss])
        {
            double[] weights = loss.Settings.RowWeights.Span[..loss.Rows].ToArray();
            ChiSquare = loss.Residuals(x).Zip(weights, (z, weight) => weight > 0 ? weight * z * z : 0).Sum();
            LogLikelihood = Uncertainty.HasKnownScale
                ? -(ChiSquare + (loss.Width * weights.Sum() * Math.Log(Math.Tau))) / 2
                : ((loss.Width * weights.Where(weight => weight > 0).Sum(Math.Log))
                    - (_count * (1 + Math.Log(Math.Tau * ChiSquare / _count)))) / 2;
        }
    }

    /// <summary>The unknowns, in the order of x.</summary>
    public IReadOnlyList<Estimate> Parameters { get; }

    /// <summary>The covariance, the method and the intervals.</summary>
    [JsonIgnore]
    public Uncertainty Uncertainty { get; }

    /// <summary>
    /// The correlation of each pair of unknowns that have errors, the strongest first. Empty if over 2,048 have.
    /// </summary>
    public IReadOnlyList<Correlation> Correlations => field ??=
    [
        .. Correlated.SelectMany((j, before) => Correlated.Take(before)
                .Select(k => new Correlation(Parameters[k].Name, Parameters[j].Name, CorrelationOf(j, k))))
            .Where(pair => double.IsFinite(pair.Value)).OrderByDescending(pair => Math.Abs(pair.Value)),
    ];

    /// <summary>Whether the size of the noise was known, so that the errors owe nothing to the residuals.</summary>
    public bool HasKnownScale => Uncertainty.HasKnownScale;

    /// <inheritdoc cref="Uncertainty.RowsUsed"/>
    public int RowsUsed => Uncertainty.RowsUsed;

    /// <inheritdoc cref="Uncertainty.DegreesOfFreedom"/>
    public int? DegreesOfFreedom => Uncertainty.DegreesOfFreedom;

    /// <inheritdoc cref="Uncertainty.ResidualScale"/>
    public double ResidualScale => Uncertainty.ResidualScale;

    /// <summary>
    /// Σwz², where the loss is one term under <see cref="Squared"/> or <see cref="ChiSquared"/>; for counts,
    /// Pearson's Σw(y − mean)²/mean; else NaN.
    /// </summary>
    public double ChiSquare { get; } = double.NaN;

    /// <summary>The deviance, where the loss is one term of counts; else NaN.</summary>
    public double Deviance { get; } = double.NaN;

    /// <summary>χ² for each degree of freedom, which is about 1 if the sigmas are right and the model fits.</summary>
    public double ReducedChiSquare => DegreesOfFreedom > 0 ? ChiSquare / DegreesOfFreedom.Value : double.NaN;

    /// <summary>
    /// That of normal residuals or of counts, where <see cref="ChiSquare"/> is known. Set it for another likelihood.
    /// </summary>
    public double LogLikelihood { get; init; } = double.NaN;

    /// <summary>Akaike's criterion, as in R: an estimated σ counts as a parameter.</summary>
    public double Aic => (2 * Estimated) - (2 * LogLikelihood);

    /// <summary>Schwarz's criterion, likewise.</summary>
    public double Bic => (Math.Log(RowsUsed) * Estimated) - (2 * LogLikelihood);

    private int[] Correlated =>
        field ??= Enumerable.Range(0, _x.Length).Where(j => Parameters[j].StandardError > 0).ToArray()
            is { Length: <= Uncertainty.MostUnknowns } some ? some : [];

    private double Estimated => (_count - DegreesOfFreedom ?? double.NaN) + (Uncertainty.HasKnownScale ? 0 : 1);

    /// <summary>The unknown of a name.</summary>
    public Estimate this[string name] => Parameters.FirstOrDefault(parameter => parameter.Name == name)
        ?? throw new KeyNotFoundException($"No unknown is named '{name}'.");

    /// <summary>The multiple of a standard error that gives half an interval of this confidence.</summary>
    /// <param name="level">The confidence, between 0 and 1.</param>
    /// <param name="degreesOfFreedom">Those of Student's distribution, or null for the normal one.</param>
    public static double CriticalValue(double level, int? degreesOfFreedom)
    {
        Require.Fraction(level);
        return degreesOfFreedom is not { } freedom ? DcDsl.CriticalValue.Normal(level)
            : freedom > 0 ? DcDsl.CriticalValue.Student(level, freedom)
            : double.NaN;
    }

    /// <summary>The correlation of two unknowns, by their places in x; NaN unless both have errors.</summary>
    public double CorrelationOf(int first, int second) =>
        Parameters[first].StandardError > 0 && Parameters[second].StandardError > 0
            ? Uncertainty.CovarianceOf(first, second) / Parameters[first].StandardError
                / Parameters[second].StandardError
            : double.NaN;

    /// <summary>A function of the unknowns, with its error by the delta method, from central differences.</summary>
    public Estimate Derive(string name, Func<double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Derive(name, function([.. _x]), [.. _x.Select(Slope)]);

        double Slope(double value, int j)
        {
            double error = Parameters[j].StandardError, size = error > 0 ? error : Math.Abs(value) + Numerics.Simd.Tiny;
            (double[] above, double[] below) = ([.. _x], [.. _x]);
            above[j] = Math.BitIncrement(value + (ProbeShare * size));
            below[j] = Math.BitDecrement(value - (ProbeShare * size));
            return (function(above) - function(below)) / (above[j] - below[j]);
        }
    }

    /// <summary>
    /// The same from its value and its gradient. An unknown that is held counts as known, and one that has no error for
    /// another reason passes that reason on.
    /// </summary>
    public Estimate Derive(string name, double value, double[] gradient)
    {
        Require.Length(Require.Given(gradient).Length, _x.Length, nameof(gradient));
        return Derive(name, value, [.. Enumerable.Range(0, _x.Length)], gradient);
    }

    /// <summary>The same from its derivatives by the unknowns at some places in x, if it reads no others.</summary>
    public Estimate Derive(string name, double value, int[] places, double[] gradient)
    {
        ArgumentNullException.ThrowIfNull(places);
        Require.Length(Require.Given(gradient).Length, places.Length, nameof(gradient));
        (int At, double Slope)[] used = [.. places.Zip(gradient).Where(pair => pair.Second != 0)];
        var free = Array.FindAll(used, one => Parameters[one.At].Reason != NoErrorReason.Constrained);
        NoErrorReason reason = free.Length == 0 && used.Length > 0
            ? NoErrorReason.Constrained
            : free.Select(one => Parameters[one.At].Reason).DefaultIfEmpty().Max();
        double variance = reason != NoErrorReason.None
            ? double.NaN
            : free.Sum(j => j.Slope * free.Sum(k => Uncertainty.CovarianceOf(j.At, k.At) * k.Slope));
        bool isMissing =
            reason == NoErrorReason.None && double.IsNaN(variance) && Array.TrueForAll(gradient, double.IsFinite);
        return Tested(name, value, Math.Sqrt(Math.Max(variance, 0)), isMissing ? NoErrorReason.TooLarge : reason);
    }

    /// <summary>The model at one point, with the half-widths of its pointwise bands, by the delta method.</summary>
    /// <param name="model">Its value there, as a function of x.</param>
    /// <param name="level">The confidence, between 0 and 1.</param>
    /// <param name="sigma">
    /// The noise of a new row. By default it is that of the rows or of a count, and unknown after sigmas or weights.
    /// </param>
    public BandPoint Band(Func<double[], double> model, double level = 0.95, double? sigma = null)
    {
        (_, double value, double error) = Derive("", model);
        double reach = CriticalValue(level, HasKnownScale ? null : DegreesOfFreedom ?? 0);
        double noise = sigma is { } given ? Require.AtLeast(given, 0, nameof(sigma))
            : !_isEven ? double.NaN
            : double.IsNaN(Deviance) ? ResidualScale
            : Math.Sqrt(Math.Max(value, 0));
        return new(value, reach * error, reach * double.Hypot(error, noise));
    }

    /// <summary>A table of the estimates, and the figures of the fit.</summary>
    public override string ToString()
    {
        int width = Math.Max(4, Parameters.Max(parameter => parameter.Name.Length));
        string statistic = Uncertainty.HasKnownScale ? "z" : "t";
        StringBuilder text =
            new(Require.Text($"{"Name".PadRight(width)} {"Value",15} {"Error",11} {statistic,10} {"p",9}"));
        foreach (Estimate row in Parameters)
        {
            text.Append(Require.Text($"\n{row.Name.PadRight(width)} {row.Value,15:g8} ")).Append(
                row.Reason == NoErrorReason.None
                    ? Require.Text($"{row.StandardError,11:g4} {row.Statistic,10:g4} {row.PValue,9:g2}")
                    : $"no error: {row.Reason}");
        }

        (string Name, double Value)[] figures =
        [
            ("Rows", RowsUsed), ("Degrees of freedom", DegreesOfFreedom ?? double.NaN),
            ("Residual scale", ResidualScale), ("Chi-square", ChiSquare), ("Reduced chi-square", ReducedChiSquare),
            ("Deviance", Deviance), ("AIC", Aic), ("BIC", Bic),
        ];
        return text.Append('\n').AppendJoin("", figures.Where(figure => !double.IsNaN(figure.Value))
            .Select(figure => Require.Text($"\n{figure.Name,-19} {figure.Value:g8}"))).ToString();
    }

    private static (double Deviance, double Pearson, double LogLikelihood) OfCounts(
        Evaluator sum, Term term, double[] x)
    {
        double[] roots = term.Residuals(x);
        using Evaluator.Lease lease = sum.Enter(x);
        (double deviance, double pearson, double saturated) = (0, 0, 0);
        foreach ((int i, double mean) in CountRows.Means(term).Index().Where(Counts))
        {
            (double weight, double y) = (term.Settings.RowWeights[i], term.Settings.Counts()[i]);
            deviance += weight * (y > 0 ? roots[i] * roots[i] : 2 * Math.Max(mean, 0));
            pearson += weight * (y > 0 ? (y - mean) * (y - mean) / mean : Math.Max(mean, 0));
            saturated += y > 0 ? weight * ((y * Math.Log(y)) - y - DcMath.LogGamma(y + 1)) : 0;
        }

        return (deviance, pearson, saturated - (deviance / 2));

        bool Counts((int Index, double) row) => term.Settings.RowWeights[row.Index] > 0;
    }

    private Estimate Tested(string name, double value, double error, NoErrorReason reason) =>
        new(name, value, error) { Reason = reason, PValue = Uncertainty.PValue(value, error) };
}
