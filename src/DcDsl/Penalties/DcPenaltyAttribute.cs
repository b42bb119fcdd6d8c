namespace DcDsl;

/// <summary>Turns the scalar methods of a partial penalty struct into SIMD code.</summary>
[AttributeUsage(AttributeTargets.Struct, Inherited = false)]
public sealed class DcPenaltyAttribute : Attribute;
