namespace DcDsl.Solvers;

/// <summary>How the stages of the adaptive method go with one kind of step.</summary>
/// <param name="Steps">The most steps in a stage.</param>
/// <param name="GradientFall">A stage ends when its gradient has fallen to this share.</param>
/// <param name="GapFall">μ stays as it is while each stage cuts the gap to this share.</param>
/// <param name="Shrink">What μ is divided by otherwise.</param>
/// <param name="Resolution">The share of a residual's magnitude that stands in for a residual of zero.</param>
/// <param name="Balance">μ also stays as it is while the relative gap is under this share of the stationarity.</param>
internal readonly record struct Pace(
    int Steps, double GradientFall, double GapFall, double Shrink, double Resolution, double Balance = 0)
{
    /// <summary>The resolution at which the default tolerance leaves room for little more than rounding.</summary>
    public const double FinestResolution = 1e-7;
}
