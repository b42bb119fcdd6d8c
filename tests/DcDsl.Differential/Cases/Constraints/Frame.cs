namespace DcDsl.Differential.Cases;

/// <summary>
/// A point about where a case's answer may be, and how far each unknown must move to matter. Bounds and constraints
/// are laid around it, so that they can be met, and so that some are active and some are not.
/// </summary>
internal sealed record Frame(double[] Witness, double[] Scales, int Coefficients)
{
    /// <summary>A smaller share of a signal's level would leave its second differences to rounding.</summary>
    private const double LeastShareOfLevel = 1e-9;

    /// <summary>The sum of the coefficients, if they are on a simplex.</summary>
    public double Total { get; init; }

    public static Frame Around(Draw draw, Case made, Restriction restriction)
    {
        int p = made.Features.Columns;
        (double level, double spread) = made.Recipe.IsClassifier ? (0, 1) : LevelAndSpread(made.Targets);
        double[] scales = made.Recipe.IsSignal ? [.. Enumerable.Repeat(spread, p)] : ByColumn(made.Features, spread);
        double[] shares = [.. Enumerable.Range(0, p).Select(j => 0.1 + (0.8 * Profile(draw, restriction.Form, j, p)))];
        double[] witness = [.. shares.Select((share, j) => Place(share, scales[j]))];
        double total = 0;
        if (restriction.Form == Form.Simplex)
        {
            total = draw.Of(1, Quantile(scales, 0.5));
            double sum = shares.Sum(share => share);
            scales = witness = [.. shares.Select(share => total * share / sum)];
        }

        Frame frame = made.Recipe.Intercept
            ? new([.. witness, level + (spread * draw.Normal())], [.. scales, spread], p)
            : new(witness, scales, p);
        return frame with { Total = total };

        double Place(double share, double scale)
        {
            double floor = (made.Recipe.IsSignal ? level : 0) - (scale / 2);
            return restriction.Bounding switch
            {
                Bounding.UnitBox => share,
                Bounding.Nonnegative => Math.Max(floor, 0) + (scale * share),
                _ => floor + (scale * share),
            };
        }
    }

    /// <summary>A number from 0 to 1. Along a series it has the shape that the series must have, strictly.</summary>
    public static double Profile(Draw draw, Form form, int j, int length)
    {
        double t = j / (length - 1.0), bowl = ((2 * t) - 1) * ((2 * t) - 1);
        return form switch
        {
            Form.Rising => t,
            Form.Falling => 1 - t,
            Form.Convex => bowl,
            Form.Concave => 1 - bowl,
            _ => draw.Uniform(),
        };
    }

    /// <summary>The median, and a distance from it that a few wild values do not set.</summary>
    private static (double Level, double Spread) LevelAndSpread(double[] targets)
    {
        double level = Quantile(targets, 0.5);
        double spread = Quantile([.. targets.Select(value => Math.Abs(value - level))], 0.75);
        return (level, Math.Max(spread > 0 ? spread : 1, LeastShareOfLevel * Math.Abs(level)));
    }

    /// <summary>The coefficient at which each column varies by as much as the targets.</summary>
    private static double[] ByColumn(RowMatrix features, double spread)
    {
        ILookup<int, double> columns = features.ByColumn();
        return
        [
            .. from j in Enumerable.Range(0, features.Columns)
               let norm = Regressions.Spread(columns[j], features.Rows)
               select norm > 0 ? spread * Math.Sqrt(features.Rows) / norm : spread,
        ];
    }

    private static double Quantile(double[] values, double share) =>
        values.Order().ElementAt((int)(share * (values.Length - 1)));
}
