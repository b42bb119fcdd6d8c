namespace DcDsl;

/// <summary>
/// A formula of a few blocks of unknowns. Each struct parameter is a block, which a column of indices picks for each
/// row. The constructor takes a count for each struct type, and x holds the types in the order of their first use.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class BlockMapAttribute : TermMapAttribute;
