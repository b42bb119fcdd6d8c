using DcDsl.Evaluation;
using DcDsl.Numerics;
using DcDsl.Solvers;

namespace DcDsl;

// How well the data determine an answer.
public abstract partial class Problem
{
    /// <summary>
    /// The standard error of each unknown at the answer x, by the method that suits the loss. It is NaN where a number
    /// would mislead; <see cref="EstimateUncertainty(double[], UncertaintyOptions?, CancellationToken)"/> says why.
    /// This allocates.
    /// </summary>
    public double[] StandardErrors(ReadOnlySpan<double> x) => EstimateUncertainty(x).StandardErrors;

    /// <inheritdoc cref="StandardErrors(ReadOnlySpan{double})"/>
    public double[] StandardErrors(double[] x) => StandardErrors(Require.Given(x));

    /// <summary>The covariance, errors and intervals of the unknowns at an answer. This allocates.</summary>
    /// <param name="x">The answer of a solve.</param>
    /// <param name="options">The method, the unknowns that are wanted, and the size and seed of a bootstrap.</param>
    /// <param name="cancellationToken">Ends a bootstrap with an <see cref="OperationCanceledException"/>.</param>
    public Uncertainty EstimateUncertainty(
        ReadOnlySpan<double> x, UncertaintyOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Evaluator.Lease lease = Evaluator.Enter(x);
        using Checkpoint.Scope scope = Checkpoint.Watch(cancellationToken);
        return new Inference(Evaluator, options ?? new()).Estimate(cancellationToken);
    }

    /// <inheritdoc cref="EstimateUncertainty(ReadOnlySpan{double}, UncertaintyOptions?, CancellationToken)"/>
    public Uncertainty EstimateUncertainty(
        double[] x, UncertaintyOptions? options = null, CancellationToken cancellationToken = default) =>
        EstimateUncertainty(Require.Given(x), options, cancellationToken);
}
