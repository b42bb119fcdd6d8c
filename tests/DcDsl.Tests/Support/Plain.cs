namespace DcDsl.Tests.Support;

/// <summary>Linear algebra and root finding, done the slow and obvious way.</summary>
internal static class Plain
{
    public static double Dot(double[] a, double[] b) => a.Zip(b, (left, right) => left * right).Sum();

    public static double[] Add(double[] a, double scale, double[] b) =>
        [.. a.Zip(b, (left, right) => left + (scale * right))];

    public static double[] Multiply(double[] a, double[] b) => [.. a.Zip(b, (left, right) => left * right)];

    public static double[] Scale(double scale, double[] a) => [.. a.Select(value => scale * value)];

    public static double[] Apply(double[][] table, double[] x) => [.. table.Select(row => Dot(row, x))];

    public static double[][] Transpose(double[][] table) =>
        [.. table[0].Select((_, j) => table.Select(row => row[j]).ToArray())];

    public static SparseMatrix Sparse(double[][] table)
    {
        (int Row, int Column, double Value)[] entries =
            [.. table.SelectMany((row, i) => row.Select((value, j) => (i, j, value))).Where(entry => entry.value != 0)];
        return SparseMatrix.FromTriplets(
            table.Length,
            table[0].Length,
            [.. entries.Select(entry => entry.Row)],
            [.. entries.Select(entry => entry.Column)],
            [.. entries.Select(entry => entry.Value)]);
    }

    /// <summary>Where a rising function crosses zero in [low, high], or the nearer end if it does not.</summary>
    public static double Root(Func<double, double> rising, double low, double high)
    {
        for (int halving = 0; halving < 70; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = rising(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>The gradient by central differences.</summary>
    public static double[] Gradient(Func<double[], double> function, double[] x, double step = 1e-6) =>
    [
        .. x.Select((value, j) =>
            (function(With(x, j, value + step)) - function(With(x, j, value - step))) / (2 * step)),
    ];

    /// <summary>A copy with one entry changed.</summary>
    public static double[] With(double[] x, int index, double value)
    {
        double[] copy = [.. x];
        copy[index] = value;
        return copy;
    }
}
