namespace DcDsl;

/// <summary>A penalty that is a type parameter of the class. The constructor takes its value.</summary>
/// <param name="typeParameter">The name of the type parameter, as <c>nameof(TLoss)</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class PenaltyAttribute(string typeParameter) : TermPenaltyAttribute
{
    /// <summary>The name of the type parameter.</summary>
    public string TypeParameter => typeParameter;
}
