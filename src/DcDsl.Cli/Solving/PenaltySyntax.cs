using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Solving;

/// <summary>Reads a penalty written as <c>name</c> or <c>name:key=value,key=value</c>.</summary>
internal static class PenaltySyntax
{
    /// <summary>The penalties that serve as a loss or a penalty in any command.</summary>
    public static readonly string[] General =
    [
        "l1", "mcp", "scad", "capped", "trimmed", "huber", "squared", "quantile", "elasticnet", "cappedsquared",
        "cauchy", "tukey", "lasso", "ridge",
    ];

    // Each has lambda, and perhaps one more number with its default.
    private static readonly Dictionary<string, Kind> Kinds = new(StringComparer.OrdinalIgnoreCase)
    {
        ["l1"] = new(null, 0, (lambda, _) => Choose(lambda, at => new L1(at))),
        ["mcp"] = new("beta", 3, (lambda, beta) => Choose(lambda, at => new Mcp(at, beta))),
        ["scad"] = new("a", 3.7, (lambda, a) => Choose(lambda, at => new Scad(at, a))),
        ["capped"] = new("beta", 1, (lambda, beta) => Choose(lambda, at => new CappedL1(beta, at))),
        ["trimmed"] = new("k", null, (lambda, k) => Choose(lambda, at => new TrimmedL1(Whole(k), at))),
        ["huber"] = new("delta", 1, (lambda, delta) => Choose(lambda, at => new Huber(delta, at))),
        ["squared"] = new(null, 0, (lambda, _) => Choose(lambda, at => new Squared(at))),
        ["quantile"] = new("level", 0.5, (lambda, level) => Choose(lambda, at => new Quantile(level, at))),
        ["elasticnet"] = new("ratio", 0.5, (lambda, ratio) => Choose(lambda, at => new ElasticNet(at, ratio))),
        ["cappedsquared"] = new("beta", 1, (lambda, beta) => Choose(lambda, at => new CappedSquared(beta, at))),
        ["cauchy"] = new("scale", 1, (lambda, scale) => Choose(lambda, at => new Cauchy(scale, at))),
        ["tukey"] = new("scale", new Tukey().Scale, (lambda, scale) => Choose(lambda, at => new Tukey(scale, at))),
        ["poisson"] = new(null, 0, (lambda, _) => Choose(lambda, at => new Poisson(at))),
        ["logistic"] = new(null, 0, (lambda, _) => Choose(lambda, at => new Logistic(at))),
        ["isotropic"] = new(null, 0, (lambda, _) => Choose(lambda, at => new GroupNorm(2, at, strided: true))),
    };

    static PenaltySyntax() => (Kinds["lasso"], Kinds["ridge"]) = (Kinds["l1"], Kinds["squared"]);

    public static PenaltyChoice Lasso => Choose(1, at => new L1(at));

    public static PenaltyChoice LeastSquares => Choose(1, at => new Squared(at));

    /// <summary>The penalty that is 0 everywhere.</summary>
    public static PenaltyChoice None => Choose(0, at => new Squared(at));

    /// <summary>The names with their numbers, for help and for errors.</summary>
    public static string Describe(IEnumerable<string> names) => string.Join(", ", names.Select(name =>
        Kinds[name] is { Key: { } key } kind ? $"{name}:{key}={(object?)kind.Default ?? "K"}" : name));

    public static PenaltyChoice Parse(string option, string text, IReadOnlyList<string> allowed)
    {
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        string name = parts[0];
        if (!allowed.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw Fault($"'{name}' is not one of: {Describe(allowed)}. Each also takes lambda, as in l1:lambda=0.5.");
        }

        Kind kind = Kinds[name];
        string[] keys = kind.Key is null ? ["lambda"] : ["lambda", kind.Key];
        Dictionary<string, double> numbers = new(StringComparer.OrdinalIgnoreCase);
        foreach (string setting in parts is [_, var settings] ? settings.Split(',') : [])
        {
            if (setting.Split('=', StringSplitOptions.TrimEntries) is not [var key, var written])
            {
                throw Fault(
                    $"'{setting}' is not of the form key=number. Write, say, {name}:lambda=0.5, with a decimal point.");
            }

            if (!keys.Contains(key, StringComparer.OrdinalIgnoreCase))
            {
                throw Fault($"{name} has no '{key}'. It takes: {string.Join(", ", keys)}.");
            }

            if (!NumberSyntax.TryParsePlain(written, out double number) || !double.IsFinite(number))
            {
                throw Fault($"{key} is '{written}', which is not a finite number.");
            }

            if (!numbers.TryAdd(key, number))
            {
                throw Fault($"{key} is given twice.");
            }
        }

        double? second = kind.Key is not null && numbers.TryGetValue(kind.Key, out double given) ? given : kind.Default;
        try
        {
            return kind.Create(
                numbers.GetValueOrDefault("lambda", 1),
                second ?? throw Fault($"{name} needs {kind.Key}, as in {name}:{kind.Key}=10."));
        }
        catch (ArgumentException exception)
        {
            throw Fault(Tool.Reason(exception));
        }

        InputException Fault(string fault) => new($"{option} {text}: {fault}");
    }

    private static PenaltyChoice<T> Choose<T>(double lambda, Func<double, T> at)
        where T : struct, IPenalty<T> => new(lambda, at);

    private static int Whole(double k) => double.IsInteger(k) && k is >= 0 and <= int.MaxValue
        ? (int)k
        : throw new ArgumentException($"k is {k}, but must be a whole number from 0 to {int.MaxValue}.");

    private sealed record Kind(string? Key, double? Default, Func<double, double, PenaltyChoice> Create);
}
