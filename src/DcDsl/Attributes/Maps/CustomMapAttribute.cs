namespace DcDsl;

/// <summary>The entries of a <c>SmoothMap</c>, which the constructor takes.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, Inherited = false)]
public sealed class CustomMapAttribute : TermMapAttribute;
