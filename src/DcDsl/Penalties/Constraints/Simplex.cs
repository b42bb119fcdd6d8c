using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>The constraint that no z is negative, and that they add up to a total.</summary>
/// <param name="total">A finite number above 0.</param>
public readonly struct Simplex(double total = 1) : IPenalty<Simplex>
{
    private readonly Defaulted _total = new(Require.Above(total, 0));

    /// <summary>The sum of the rows.</summary>
    public double Total => _total.Or(1);

    static Smoother<Simplex> IPenaltyKernel<Simplex>.CreateSmoother(int rows) => new SimplexSmoother();
}
