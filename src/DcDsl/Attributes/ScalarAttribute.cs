namespace DcDsl;

/// <summary>
/// Makes a parameter of a formula one value for all rows, not a column. The problem's constructor takes it, and a
/// property of the same name changes it between solves. Terms that use the same name share it.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ScalarAttribute : Attribute;
