namespace DcDsl;

/// <summary>The unknowns themselves.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, Inherited = false)]
public sealed class IdentityMapAttribute : TermMapAttribute;
