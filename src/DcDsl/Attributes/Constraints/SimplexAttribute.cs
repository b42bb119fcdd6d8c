namespace DcDsl;

/// <summary>The constraint that no z is negative, and that they add up to a total.</summary>
/// <param name="total">A finite number above 0.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class SimplexAttribute(double total = 1) : TermPenaltyAttribute
{
    /// <summary>The sum of the rows.</summary>
    public double Total => total;
}
