namespace DcDsl;

/// <summary>
/// Keeps a struct of unknowns, such as a quaternion or a normal, at the length 1. It may be a block or the parameters
/// of a curve, or a field of either.
/// </summary>
[AttributeUsage(AttributeTargets.Struct)]
public sealed class UnitSphereAttribute : Attribute;
