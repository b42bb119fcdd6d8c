using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>The constraint ‖z‖₂ ≤ radius, on all the rows together.</summary>
/// <param name="radius">A finite number above 0.</param>
public readonly struct Ball(double radius = 1) : IPenalty<Ball>
{
    private readonly Defaulted _radius = new(Require.Above(radius, 0));

    /// <summary>The greatest length.</summary>
    public double Radius => _radius.Or(1);

    static Smoother<Ball> IPenaltyKernel<Ball>.CreateSmoother(int rows) => new BallSmoother();
}
