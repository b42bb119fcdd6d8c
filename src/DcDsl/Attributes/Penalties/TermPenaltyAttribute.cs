namespace DcDsl;

/// <summary>The penalty of a term. Its numbers are defaults, which can be changed at run time.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public abstract class TermPenaltyAttribute : Attribute
{
    private protected TermPenaltyAttribute()
    {
    }

    /// <summary>Makes this the g of f − g, where f is the term's other penalty.</summary>
    public bool Subtract { get; set; }
}
