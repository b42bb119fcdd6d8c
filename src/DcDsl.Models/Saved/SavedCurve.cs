using DcDsl.Curves;

namespace DcDsl.Models;

/// <summary>What is stored of a fitted curve. Its parameters are in the order of first use in its text.</summary>
/// <param name="Text">The formula.</param>
/// <param name="Curve">The same, parsed.</param>
/// <param name="Fits">One for each group, whose features follow the curve's columns; or the only one.</param>
internal sealed record SavedCurve(string Text, Curve Curve, (double[] Values, Spread Spread)[] Fits)
{
    /// <summary>Reads the formula back at once, so that nothing is saved that could not be loaded.</summary>
    public static SavedCurve Of(IReadOnlyList<CurveFit> fits)
    {
        Curve curve = fits is [{ } first, ..] && fits.All(fit => fit?.Curve == first.Curve)
            ? first.Curve
            : throw new ArgumentException("There must be one fit or more, all of one curve.", nameof(fits));
        return Read(
            $"{curve}", [.. curve.Columns], [.. curve.Parameters], fits.Select(fit => (fit.Values, fit.Spread)));
    }

    public static SavedCurve Read(
        string text, string[] columns, string[] names, IEnumerable<(double[] Values, Spread Spread)> fits)
    {
        Curve curve =
            columns.Length > 0 ? new(text, columns) : throw new ArgumentException("The curve reads no column.");
        int[] order = [.. curve.Parameters.Select(name => Array.IndexOf(names, name) is >= 0 and int place
            ? place
            : throw new ArgumentException($"The formula's parameter '{name}' has no value."))];
        return new(text, curve, [.. fits.Select(fit => Ordered(fit.Values, fit.Spread))]);

        (double[], Spread) Ordered(double[] values, Spread spread)
        {
            Require.Length(values, names.Length, "parameter");
            Require.Finite(values);
            double[][] covariance = [.. order.Select(j => spread.Covariance[j].At(order))];
            return (values.At(order), spread with { Covariance = covariance });
        }
    }

    public double[] Predict(LinearOperator features) =>
        ByGroup(features, (values, _, columns) => Curve.Evaluate(values, columns));

    public BandPoint[] Band(LinearOperator features, double level) =>
        ByGroup(features, (values, spread, columns) => spread.Band(Curve, values, columns, level));

    private T[] ByGroup<T>(LinearOperator features, Func<double[], Spread, double[][], T[]> evaluate)
    {
        int count = Curve.Columns.Count, width = count + Fits.Length - 1;
        double[][] columns = Features.Columns(features, width, count);
        double[] groups = Features.Predict(
            features, [.. Enumerable.Range(0, width).Select(k => Math.Max(k - count + 1.0, 0))], intercept: 0);
        var results = new T[features.Rows];
        foreach (IGrouping<double, int> group in Enumerable.Range(0, results.Length).GroupBy(row => groups[row]))
        {
            (double[] values, Spread spread) = double.IsInteger(group.Key) && group.Key >= 0 && group.Key < Fits.Length
                ? Fits[(int)group.Key]
                : throw new ArgumentException("The features of a group must be 0 or 1.", nameof(features));
            int[] rows = [.. group];
            double[][] own = [.. columns.Select(all => all.At(rows))];
            foreach ((int row, T result) in rows.Zip(evaluate(values, spread, own)))
            {
                results[row] = result;
            }
        }

        return results;
    }
}
