namespace DcDsl;

/// <summary>The constraint ‖z‖₂ ≤ radius, on all the rows together.</summary>
/// <param name="radius">A finite number above 0.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class BallAttribute(double radius = 1) : TermPenaltyAttribute
{
    /// <summary>The greatest length.</summary>
    public double Radius => radius;
}
