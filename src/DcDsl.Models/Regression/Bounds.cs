using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>The range of each coefficient, with ±∞ for no end.</summary>
internal sealed record Bounds(double[] Lower, double[] Upper)
{
    /// <summary>Checks the ends, of which either may be absent. Null if none is finite.</summary>
    public static Bounds? Of(double[]? lower, double[]? upper, int columns, string name)
    {
        Bounds bounds = new(
            lower ?? [.. Enumerable.Repeat(double.NegativeInfinity, columns)],
            upper ?? [.. Enumerable.Repeat(double.PositiveInfinity, columns)]);
        Require.Length(bounds.Lower, columns, "column", nameof(Lower));
        Require.Length(bounds.Upper, columns, "column", nameof(Upper));
        foreach ((int j, (double low, double high)) in bounds.Lower.Zip(bounds.Upper).Index())
        {
            if (!(low <= high) || double.IsPositiveInfinity(low) || double.IsNegativeInfinity(high))
            {
                throw new ArgumentException(
                    Invariant($"Lower[{j}] is {low} and Upper[{j}] is {high}, but no number lies between."), name);
            }
        }

        return bounds.Lower.Concat(bounds.Upper).Any(double.IsFinite) ? bounds : null;
    }

    public double Clamp(int j, double value) => Math.Clamp(value, Lower[j], Upper[j]);

    public bool IsFixed(int j) => Lower[j] == Upper[j];

    public bool Holds(int j, double value) => value == Lower[j] || value == Upper[j];

    /// <summary>Whether a bound stops a move from the value in the direction of a sign.</summary>
    public bool Blocks(int j, double value, double sign) => value == (sign < 0 ? Lower[j] : Upper[j]);

    /// <summary>The coefficients that cannot be 0.</summary>
    public int[] Forced() => [.. Enumerable.Range(0, Lower.Length).Where(j => Clamp(j, 0) != 0)];

    /// <summary>Fixes some coefficients as near to 0 as they may be.</summary>
    public Bounds PinNearZero(Predicate<int> isPinned)
    {
        return new(Pin(Lower), Pin(Upper));

        double[] Pin(double[] ends) => [.. ends.Select((end, j) => isPinned(j) ? Clamp(j, 0) : end)];
    }

    public Bounds Select(int[] columns) => new(Lower.At(columns), Upper.At(columns));

    /// <summary>The bounds for columns that were multiplied by these factors.</summary>
    public Bounds ForScaled(double[] factors) =>
        new([.. Lower.Zip(factors, (end, by) => end / by)], [.. Upper.Zip(factors, (end, by) => end / by)]);

    /// <summary>Bounds the coefficients of a problem, and leaves its intercept free.</summary>
    public void Impose(Problem problem)
    {
        int free = problem.Unknowns - Lower.Length;
        problem.SetBounds(
            [.. Lower, .. Enumerable.Repeat(double.NegativeInfinity, free)],
            [.. Upper, .. Enumerable.Repeat(double.PositiveInfinity, free)]);
    }
}
