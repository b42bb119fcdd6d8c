namespace DcDsl.Solvers;

/// <summary>A row that may change sides.</summary>
/// <param name="Row">Its number in the term.</param>
/// <param name="Size">Its residual at the point of the model.</param>
/// <param name="IsFree">Whether it is free there.</param>
/// <param name="Price">What it costs to be free.</param>
/// <param name="Signs">Which way it may leave 0.</param>
internal readonly record struct Candidate(
    int Row, double Size, bool IsFree, double Price, (bool Falls, bool Rises) Signs)
{
    /// <summary>With less curvature left along it, to free it would leave x undetermined.</summary>
    public double LeastCurvature { get; init; }

    public bool Allows(double size) => size > 0 ? Signs.Rises : size == 0 || Signs.Falls;
}
