using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>λ times the sum of the K largest |z|.</summary>
/// <param name="k">K, from 0 to the number of rows.</param>
/// <param name="lambda">λ ≥ 0.</param>
public readonly struct LargestL1(int k = 1, double lambda = 1) : IPenalty<LargestL1>
{
    private readonly int _kLessOne = Require.AtLeast(k, 0) - 1;
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>How many rows count.</summary>
    public int K => _kLessOne + 1;

    /// <summary>The slope λ.</summary>
    public double Lambda => _lambda.Or(1);

    static Smoother<LargestL1> IPenaltyKernel<LargestL1>.CreateSmoother(int rows) => new LargestSmoother(rows);
}
