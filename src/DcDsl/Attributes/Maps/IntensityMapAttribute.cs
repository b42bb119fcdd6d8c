namespace DcDsl;

/// <summary>S(x) = (Ax)² − b, entry by entry. The constructor takes A and b.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class IntensityMapAttribute : TermMapAttribute;
