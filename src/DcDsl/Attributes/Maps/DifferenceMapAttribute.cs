namespace DcDsl;

/// <summary>The differences of neighbouring unknowns, taken <see cref="Order"/> times.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, Inherited = false)]
public sealed class DifferenceMapAttribute : TermMapAttribute
{
    /// <summary>From 1 to 16. Where it is not stated, the constructor takes it.</summary>
    public int Order { get; set; }
}
