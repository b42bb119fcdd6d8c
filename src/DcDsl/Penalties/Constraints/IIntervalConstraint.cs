using System.ComponentModel;
using DcDsl.Smoothing;

namespace DcDsl.CompilerServices;

/// <summary>What the constraints that work row by row share.</summary>
/// <typeparam name="TSelf">The constraint.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IIntervalConstraint<TSelf> : IPenalty<TSelf>
    where TSelf : struct, IIntervalConstraint<TSelf>
{
    internal (double Low, double High) Ends { get; }

    static Smoother<TSelf> IPenaltyKernel<TSelf>.CreateSmoother(int rows) => new IntervalSmoother<TSelf>();
}
