using System.Text.Json.Serialization;

namespace DcDsl.Curves;

/// <summary>A fitted curve. Its errors are worked out on first use. It serves one thread at a time.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class CurveFit
{
    private readonly Observations _data;
    private readonly double[] _x;

    internal CurveFit(Curve curve, Observations data, double[] x, SolveResult result) =>
        (Curve, _data, _x, Result) = (curve, data, x, result);

    /// <summary>What was fitted.</summary>
    [JsonIgnore]
    public Curve Curve { get; }

    /// <summary>For one of the fits to groups, its label.</summary>
    public string? Group { get; internal set; }

    /// <summary>How the solve went. A group that was fitted apart may have only a status and an objective.</summary>
    [JsonIgnore]
    public SolveResult Result { get; }

    /// <summary>Why the solve ended.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SolveStatus>))]
    public SolveStatus Status => Result.Status;

    /// <summary>A copy of the parameters, in the curve's order. They are NaN for a group with too few rows.</summary>
    public double[] Values => [.. _x];

    /// <summary>The parameters, with their errors.</summary>
    public IReadOnlyList<Estimate> Parameters => field ??= [.. Curve.Parameters.Select(EstimateOf)];

    /// <summary>Areas and widths of peaks, tied parameters, and what <see cref="Curve.WithDerived"/> added.</summary>
    public IReadOnlyList<Estimate> Derived => field ??= [.. Curve.Statement.Derived.Select(Derive)];

    /// <summary>
    /// The tests, the correlations, AIC and BIC; where groups share parameters, those of the joint fit. Null if the
    /// objective is not finite.
    /// </summary>
    public FitReport? Report => field ??= HasAnswer ? Whole?.Report.Value ?? WriteReport() : null;

    /// <summary>Σ w·((y − curve)/σ)² over its rows, under any loss, with w and σ 1 unless they were given.</summary>
    public double ChiSquare => _data.Rows == 0 ? double.NaN : Curve.ValuesOn(_data, _x)
        .Select((value, row) => Math.Pow((value - _data.Y[row]) * _data.Precision(row), 2))
        .Sum();

    /// <summary>The deviance of counts under <see cref="Poisson"/>; otherwise NaN.</summary>
    public double Deviance => Curve.Loss.Kind == LossKind.Counts && HasAnswer && _data.Rows > 0
        ? 2 * Create(_data, Loss.Of(new Poisson())).Objective(_x)
        : double.NaN;

    /// <summary>The rows, counted from 0, that the loss trims, or that are so far out that it is flat.</summary>
    public int[] IgnoredRows => field ??= Curve.Loss.ExpectsOutliers && HasAnswer
        ? Whole?.FindIgnored() ?? _data.PlacesOf(Create(_data, Curve.Loss).Terms[0].IgnoredRows(_x))
        : [];

    /// <summary>Set where the errors are not those of the curve's loss on its own rows.</summary>
    internal WholeFit? Whole { get; init; }

    /// <summary>
    /// Set where its rows stand for the real ones only near the answer, so that a profile needs those.
    /// </summary>
    internal Func<double[], int, CancellationToken, double>? Refit { get; init; }

    /// <summary>The most that a bootstrap may use.</summary>
    internal int Threads { get; init; } = 1;

    internal Spread Spread => field ??= Spread.Of(
        Report?.Uncertainty, Places, _data is { Sigma: null, Weights: null }, Curve.Loss.Kind == LossKind.Counts);

    private bool HasAnswer => double.IsFinite(Result.Objective);

    private int[] Places => field ??= Whole?.Places ?? [.. Enumerable.Range(0, _x.Length)];

    /// <summary>The parameter or the derived quantity of a name.</summary>
    public Estimate this[string name] => Parameters.FirstOrDefault(parameter => parameter.Name == name)
        ?? Derived.FirstOrDefault(quantity => quantity.Name == name)
        ?? throw new KeyNotFoundException($"There is no '{name}'. The parameters are: {Names.List(Curve.Parameters)}.");

    /// <summary>The curve's value at each x.</summary>
    public double[] Predict(double[] x) => Predict([x]);

    /// <summary>The same for several columns.</summary>
    public double[] Predict(double[][] columns) => Curve.Evaluate(_x, columns);

    /// <summary>The values of each of the curve's components, in their order.</summary>
    public double[][] PredictComponents(params double[][] columns) => Array.ConvertAll(
        Curve.Statement.Components, part => Curve.Evaluate(Curve.Compile(part.Value).Values, _x, columns)[0]);

    /// <summary>The curve at each x, with the half-widths of its pointwise bands.</summary>
    public BandPoint[] Band(double[] x, double level = 0.95) => Band([x], level);

    /// <summary>The same for several columns.</summary>
    public BandPoint[] Band(double[][] columns, double level = 0.95) => Spread.Band(Curve, _x, columns, level);

    /// <summary>The profile-likelihood interval of a parameter, under squares or <see cref="Poisson"/>.</summary>
    /// <param name="name">The parameter.</param>
    /// <param name="level">The confidence, between 0 and 1.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public ProfileInterval Profile(string name, double level = 0.95, CancellationToken cancellationToken = default)
    {
        int index = Places[Curve.Statement.IndexOf(name)];
        if (Curve.Loss.ExpectsOutliers || Status != SolveStatus.Converged)
        {
            return ProfileInterval.Unknown;
        }

        ProfileLikelihood profile = Whole?.Profile?.Value
            ?? new(Create(_data, Curve.Loss.On(_data)), _x) { Refit = Refit };
        return profile.Interval(index, level, cancellationToken);
    }

    /// <summary>The status, the report and the derived quantities.</summary>
    public override string ToString() =>
        string.Join("\n", [$"{Status}", $"{Report}", .. Derived.Select(quantity => $"{quantity}")]);

    internal static CurveFit Unsolved(Curve curve, Observations data, SolveStatus status)
    {
        double[] x = [.. curve.Parameters.Select(_ => double.NaN)];
        return new(curve, data, x, new() { Status = status, Objective = double.NaN });
    }

    private static Estimate WithNoError(string name, double value) =>
        new(name, value, double.NaN) { Reason = NoErrorReason.NotAtMinimum };

    private CurveProblem Create(Observations data, Loss loss) => new(Curve, data, loss);

    private FitReport WriteReport()
    {
        CurveProblem problem = Create(_data, Curve.Loss.On(_data));
        return Reports.Write(problem, _data, _x, problem.EstimateUncertainty(_x, new() { Threads = Threads }));
    }

    private Estimate EstimateOf(string name, int j) =>
        Report is { } report ? report.Parameters[Places[j]] with { Name = name } : WithNoError(name, _x[j]);

    private Estimate Derive(Quantity quantity)
    {
        double[][] anyRow = [.. Curve.Columns.Select(_ => new double[1])];
        double[][] outputs = Curve.Compile(quantity.Value).Gradients.Evaluate(_x, anyRow, 1);
        return Report?.Derive(quantity.Name, outputs[0][0], Places, [.. outputs[1..].Select(slopes => slopes[0])])
            ?? WithNoError(quantity.Name, outputs[0][0]);
    }
}
