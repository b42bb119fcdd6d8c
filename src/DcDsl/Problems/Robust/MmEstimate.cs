using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl;

/// <summary>How a robust fit with no scale went.</summary>
public sealed class MmEstimate
{
    private readonly Problem _problem;
    private readonly double[] _initial;
    private readonly double[] _x;
    private readonly bool _hasNoise;

    internal MmEstimate(Problem problem, double[] initial, double[] x, double scale, bool hasNoise) =>
        (_problem, _initial, _x, Scale, _hasNoise) = (problem, initial, x, scale, hasNoise);

    /// <summary>The last solve, with the steps and starts of all.</summary>
    public SolveResult Result { get; internal init; }

    /// <summary>
    /// The S-estimate's scale, which under normal noise estimates σ. About 0 if most rows fit exactly.
    /// </summary>
    public double Scale { get; }

    /// <summary>
    /// The sandwich errors, with the effect of the scale's own error (Croux, Dhaene and Hoorelbeke, 2003). They are
    /// worked out on first use, when the problem must still be as the fit left it.
    /// </summary>
    public Uncertainty Uncertainty => field ??= Estimate();

    private Uncertainty Estimate()
    {
        Uncertainty sandwich = _problem.EstimateUncertainty(_x);
        double[,] covariance = (double[,])sandwich.Covariance.Clone();
        bool hasErrors = sandwich.Reasons.Contains(NoErrorReason.None);
        if (hasErrors && _hasNoise)
        {
            AddScaleEffect(covariance, sandwich);
        }

        int rows =
            new TermRoles(_problem.Evaluator).Losses[0].Settings.RowWeights.Span.ToArray().Count(weight => weight > 0);
        return new Uncertainty(_x, sandwich.Reasons, hasErrors ? covariance : null)
        {
            Method = sandwich.Method,
            RowsUsed = sandwich.RowsUsed,
            DegreesOfFreedom = sandwich.DegreesOfFreedom + rows - sandwich.RowsUsed,
            ResidualScale = Scale,
        };
    }

    /// <summary>
    /// A row moves x by −H⁻¹g, and through the scale by a·(ρ − ½). With b = H⁻¹Σρg, the squares of these add up to the
    /// sandwich − abᵀ − baᵀ + aaᵀ·Σ(ρ² − ¼). The sandwich's own allowance for the degrees of freedom is taken out.
    /// </summary>
    private void AddScaleEffect(double[,] covariance, Uncertainty sandwich)
    {
        Evaluator sum = _problem.Evaluator;
        Term loss = new TermRoles(sum).Losses[0];
        (double Value, double Stretch)[] rhos = Array.ConvertAll(loss.Residuals(_initial), z => MScale.Rho(z / Scale));
        double[] weights = loss.Settings.RowWeights.Span.ToArray();
        double stretch = rhos.Zip(weights, (rho, weight) => weight > 0 ? weight * rho.Stretch : 0).Sum();
        double scatter = rhos.Zip(weights, (rho, w) => w > 0 ? w * w * ((rho.Value * rho.Value) - 0.25) : 0).Sum();

        using Evaluator.Lease lease = sum.Enter(_x);
        LossRows rows = new(loss);
        Design design = new(sum, [rows], HeldUnknowns.Find(sum));
        design.Factor();
        Column a = rows.Combine(i => rows.Curvatures[i] * rows.Residuals[i] / (rows.Derivatives[i] * stretch));
        Column b = rows.Combine(i => rows.Scores[i] * weights[i] * rhos[i].Value);
        design.Held.Mask(a);
        design.Held.Mask(b);
        FactoredHessian hessian = new(design);
        if (hessian.Solve(a) && hessian.Solve(b))
        {
            double deflation = sandwich.DegreesOfFreedom!.Value / (double)sandwich.RowsUsed;
            for (int at = 0; at < covariance.Length; at++)
            {
                (int j, int k) = Math.DivRem(at, _x.Length);
                covariance[j, k] =
                    (deflation * covariance[j, k]) - (a[j] * b[k]) - (b[j] * a[k]) + (scatter * a[j] * a[k]);
            }
        }

        GC.KeepAlive((a, b));
    }
}
