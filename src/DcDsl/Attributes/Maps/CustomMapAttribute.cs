namespace DcDsl;

/// <summary>The entries of a <see cref="SmoothMap"/>, which the constructor takes.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, Inherited = false)]
public sealed class CustomMapAttribute : TermMapAttribute;
