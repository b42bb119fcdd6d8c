namespace DcDsl.Generators.Penalties;

/// <summary>A <c>[DcPenalty]</c> struct, with its methods already written on lanes.</summary>
/// <param name="Type">Where the code goes.</param>
/// <param name="Self">The struct's full name.</param>
/// <param name="Imports">The namespaces that hoisted code needs.</param>
/// <param name="ConstantCount">How many numbers do not depend on z.</param>
/// <param name="HoistName">The instance method that works them out.</param>
/// <param name="HoistHeader">Its declaration.</param>
/// <param name="HoistBody">Its statements.</param>
/// <param name="Methods">The methods on lanes, each with its comment.</param>
internal sealed record LiftedPenalty(
    PartialType Type,
    string Self,
    EquatableArray<string> Imports,
    int ConstantCount,
    string HoistName,
    string HoistHeader,
    EquatableArray<string> HoistBody,
    EquatableArray<string> Methods);
