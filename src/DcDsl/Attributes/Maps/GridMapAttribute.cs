namespace DcDsl;

/// <summary>
/// The horizontal and then the vertical differences of an image, stored row by row. A difference past the edge is 0.
/// The constructor takes the width and the height.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, Inherited = false)]
public sealed class GridMapAttribute : TermMapAttribute;
