namespace DcDsl;

/// <summary>The constraint z ≥ value, in every row.</summary>
/// <param name="value">A finite number.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class AtLeastAttribute(double value) : TermPenaltyAttribute
{
    /// <summary>The limit.</summary>
    public double Value => value;
}
