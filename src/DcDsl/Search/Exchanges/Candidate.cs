namespace DcDsl.Solvers;

/// <summary>A row that may change sides.</summary>
/// <param name="Row">Its number in the term.</param>
/// <param name="Size">Its residual at the point of the model.</param>
/// <param name="IsFree">Whether it is free there.</param>
/// <param name="Price">What it costs to be free.</param>
/// <param name="Limits">The sizes that the bounds allow it.</param>
internal readonly record struct Candidate(
    int Row, double Size, bool IsFree, double Price, (double Low, double High) Limits)
{
    /// <summary>With less curvature left along it, to free it would leave x undetermined.</summary>
    public double LeastCurvature { get; init; }

    /// <summary>Whether it may have the sign of a size.</summary>
    public bool Allows(double size) => size > 0 ? Limits.High > 0 : size == 0 || Limits.Low < 0;

    /// <summary>How far a size is past its limits.</summary>
    public double Excess(double size) => size - Math.Clamp(size, Limits.Low, Limits.High);
}
