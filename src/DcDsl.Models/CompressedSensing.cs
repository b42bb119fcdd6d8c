namespace DcDsl.Models;

/// <summary>
/// Compressed sensing: minimises ‖Ax − b‖²/2 + penalty(x), to find a sparse x from fewer measurements than unknowns.
/// </summary>
/// <typeparam name="TPenalty">The penalty on the signal.</typeparam>
[DcProblem]
public sealed partial class CompressedSensing<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [LinearMap, Squared]
    private static double Loss(double prediction, double measurements) => prediction - measurements;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double signal) => signal;

    /// <summary>
    /// Recovers a signal from exact measurements, by solving at ever smaller λ until Ax = b to about five digits. Large
    /// entries settle first, which keeps a nonconvex penalty out of most local minima. For noisy measurements, stop at
    /// a λ that suits the noise, as <see cref="Regression.Path"/> does.
    /// </summary>
    /// <param name="x">Receives the signal. What it holds on entry is not used.</param>
    /// <param name="penalty">The penalty at a λ. The last one replaces the problem's own.</param>
    /// <param name="options">The options of every solve.</param>
    /// <param name="cancellationToken">Ends the work early, with the signal found so far.</param>
    public SolveResult Recover(
        double[] x,
        Func<double, TPenalty> penalty,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        const double Shrink = 0.8, Depth = 1e-5;
        Require.Length(x, Unknowns, "column");
        ArgumentNullException.ThrowIfNull(penalty);

        // At 0 the penalty's envelope is flat, so the gradient is −Aᵀb, whose largest entry is the λ at which x moves.
        double[] gradient = new double[Unknowns];
        Gradient(new double[Unknowns], smoothing: 1e-9, gradient);
        double largest = gradient.Max(Math.Abs);
        double misfit = Depth * LossTerm.Residuals(new double[Unknowns]).Max(Math.Abs);

        Array.Clear(x);
        SolveResult result = default;
        for (double fraction = Shrink; fraction > Depth; fraction *= Shrink)
        {
            PenaltyTerm.Penalty = penalty(fraction * (largest > 0 ? largest : 1));
            result = Solve(x, options, cancellationToken).After(result);
            if (result.Status == SolveStatus.Cancelled || LossTerm.Residuals(x).Max(Math.Abs) <= misfit)
            {
                break;
            }
        }

        return result;
    }
}
