using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>λ·Σ wᵢ·(the i-th largest |z|), also known as SLOPE or OWL.</summary>
public readonly struct SortedL1 : IPenalty<SortedL1>
{
    private readonly double[]? _weights;
    private readonly Defaulted _lambda;

    /// <summary>Copies the weights.</summary>
    /// <param name="weights">At least one, none negative, never rising. Ranks past the last have weight 0.</param>
    /// <param name="lambda">λ ≥ 0.</param>
    public SortedL1(double[] weights, double lambda = 1)
    {
        ArgumentNullException.ThrowIfNull(weights);
        Require.Weights(weights, Math.Max(weights.Length, 1));
        for (int i = 1; i < weights.Length; i++)
        {
            if (weights[i] > weights[i - 1])
            {
                throw new ArgumentException(
                    Require.Text($"weights[{i}] is {weights[i]}, but must not exceed the one before."),
                    nameof(weights));
            }
        }

        _weights = [.. weights];
        _lambda = new(Require.AtLeast(lambda, 0));
    }

    /// <summary>The weights, from that of the largest |z| down.</summary>
    public IReadOnlyList<double> Weights => Array.AsReadOnly(_weights ?? [1]);

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    internal int Count => _weights?.Length ?? 1;

    static Smoother<SortedL1> IPenaltyKernel<SortedL1>.CreateSmoother(int rows) => new SortedSmoother(rows);

    /// <summary>λ·w at a rank counted from 0.</summary>
    internal double WeightAt(int rank) => rank < Count ? Lambda * (_weights?[rank] ?? 1) : 0;

    /// <summary>The same profile of weights for a share of the rows.</summary>
    internal SortedL1 Thinned(double share)
    {
        SortedL1 whole = this;
        return new(
            [.. Enumerable.Range(0, Math.Max(1, (int)(Count * share))).Select(i => whole.WeightAt((int)(i / share)))]);
    }
}
