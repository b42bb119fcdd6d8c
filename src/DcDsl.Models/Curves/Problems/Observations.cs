using static System.FormattableString;

namespace DcDsl.Curves;

/// <summary>The rows of one fit: all finite, and each with some weight.</summary>
/// <param name="Columns">What the curve reads.</param>
/// <param name="Y">What it is fitted to.</param>
/// <param name="Sigma">The known standard deviation of each y.</param>
/// <param name="Weights">The factor on each row's loss.</param>
/// <param name="Places">Where each row is among those that the caller gave.</param>
internal sealed record Observations(double[][] Columns, double[] Y, double[]? Sigma, double[]? Weights, int[] Places)
{
    public int Rows => Y.Length;

    /// <summary>Checks and copies a caller's rows. Those with a NaN or a weight of 0 are left out.</summary>
    public static Observations Of(Curve curve, double[][] columns, double[] y, double[]? sigma, double[]? weights)
    {
        ArgumentNullException.ThrowIfNull(y);
        CheckColumns(curve, columns, y.Length);
        CheckTargets(curve, y, sigma);
        if (weights is not null)
        {
            Require.Length(weights, y.Length, "row");
            Require.NonNegative(weights);
        }

        return new Observations(columns, y, sigma, weights, [.. Enumerable.Range(0, y.Length)]).Whole();
    }

    public static void CheckColumns(Curve curve, double[][] columns, int rows)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (columns.Length != curve.Columns.Count)
        {
            throw new ArgumentException(
                Invariant($"The curve reads {curve.Columns.Count} columns ({Names.List(curve.Columns)}), ") +
                Invariant($"but was given {columns.Length}."),
                nameof(columns));
        }

        foreach ((double[] values, string name) in columns.Zip(curve.Columns))
        {
            Require.Length(values, rows, "row", name);
            Require.FiniteOrMissing(values, name);
        }
    }

    public static void CheckCounts(Curve curve, double[] y)
    {
        if (curve.Loss.Kind == LossKind.Counts && Array.FindIndex(y, count => count < 0) is >= 0 and int negative)
        {
            throw new ArgumentException(
                Invariant($"y[{negative}] is {y[negative]}, but a count cannot be negative."), nameof(y));
        }
    }

    public static void CheckTargets(Curve curve, double[] y, double[]? sigma)
    {
        Require.FiniteOrMissing(y);
        CheckCounts(curve, y);
        if (sigma is not null)
        {
            Require.Length(sigma, y.Length, "row");
            CheckSigma(curve, sigma);
        }
    }

    public static void CheckSigma(Curve curve, double[] sigma)
    {
        if (curve.Loss.Kind == LossKind.Counts)
        {
            throw new ArgumentException("Counts take no sigma: their variance is their mean.", nameof(sigma));
        }

        if (Array.FindIndex(sigma, size => size <= 0 || double.IsInfinity(size + (1 / size))) is >= 0 and int bad)
        {
            throw new ArgumentException(
                Invariant($"sigma[{bad}] is {sigma[bad]} but must be finite and above 0."), nameof(sigma));
        }
    }

    /// <summary>The rows that have weight and no NaN.</summary>
    public Observations Whole()
    {
        double[][] all = [.. Columns, Y, Sigma ?? Y];
        List<int> whole = new(Rows);
        for (int i = 0; i < Rows; i++)
        {
            bool counts = Weights?[i] != 0;
            foreach (double[] column in all)
            {
                counts &= !double.IsNaN(column[i]);
            }

            if (counts)
            {
                whole.Add(i);
            }
        }

        return Select([.. whole]);
    }

    public Observations Select(int[] rows)
    {
        return new(
            [.. Columns.Select(Pick)],
            Pick(Y),
            Sigma is null ? null : Pick(Sigma),
            Weights is null ? null : Pick(Weights),
            Pick(Places));

        T[] Pick<T>(T[] values) => Array.ConvertAll(rows, row => values[row]);
    }

    /// <summary>Where some of the rows are among those that the caller gave.</summary>
    public int[] PlacesOf(int[] rows) => Array.ConvertAll(rows, row => Places[row]);

    /// <summary>What multiplies a row's residual in a sum of squares.</summary>
    public double Precision(int row) => Math.Sqrt(Weights?[row] ?? 1) / (Sigma?[row] ?? 1);
}
