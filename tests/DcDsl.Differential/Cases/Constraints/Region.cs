namespace DcDsl.Differential.Cases;

/// <summary>Low ≤ Matrix·x − Sides ≤ High, in each row whose weight is not 0. It does not see an intercept.</summary>
internal sealed record Limit(RowMatrix Matrix, double[] Sides, double Low, double High, double[] Weights)
{
    public static Limit OnEveryRow(RowMatrix matrix, double low, double high) =>
        new(matrix, new double[matrix.Rows], low, high, [.. Enumerable.Repeat(1.0, matrix.Rows)]);
}

/// <summary>The points that a constrained case allows.</summary>
/// <param name="Lower">The least value of each unknown, or −∞.</param>
/// <param name="Upper">The greatest, or ∞.</param>
/// <param name="Limits">The linear constraints. A simplex is two: its signs, and then its sum.</param>
/// <param name="Witness">
/// A point of typical size. Unless the region is empty, it meets the equalities and is strictly inside all else.
/// </param>
/// <param name="IsEmpty">Whether the constraints contradict each other or the bounds.</param>
internal sealed record Region(double[] Lower, double[] Upper, Limit[] Limits, double[] Witness, bool IsEmpty);
