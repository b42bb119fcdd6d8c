using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Translation;

/// <summary>How the values of C#'s types are held in a graph.</summary>
internal static class Types
{
    /// <summary>Whether a value is one node that lanes can hold.</summary>
    public static bool IsPlain(this ITypeSymbol? type) => type.IsDouble() || type.IsInt() || type.IsBool();

    /// <summary>Whether it is <c>System.Numerics.Complex</c>, which is held as a group of its two parts.</summary>
    public static bool IsComplex(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { Name: "Complex", Arity: 0, ContainingSymbol: INamespaceSymbol space }
        && space.Name == "Numerics" && space.IsIn("System") && type.DeclaringSyntaxReferences.IsEmpty;

    /// <summary>The elements of a span or of an array of one dimension, and null for any other type.</summary>
    public static ITypeSymbol? ElementType(this ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol { Rank: 1 } array => array.ElementType,
        INamedTypeSymbol { Name: "Span" or "ReadOnlySpan", Arity: 1 } span when span.IsIn("System") =>
            span.TypeArguments[0],
        _ => null,
    };

    /// <summary>Whether a conversion leaves the nodes as they are.</summary>
    public static bool IsHeldAs(this ITypeSymbol? from, ITypeSymbol? to) => (from, to) switch
    {
        (null, _) or (_, null) => false,
        (INamedTypeSymbol { IsTupleType: true } a, INamedTypeSymbol { IsTupleType: true } b) =>
            a.TupleElements.Length == b.TupleElements.Length
            && a.TupleElements.Zip(b.TupleElements, (x, y) => x.Type.IsHeldAs(y.Type)).All(held => held),
        _ => from.Is(to) || (from.IsInt() && to.IsDouble())
            || (from.ElementType() is { } element && element.IsHeldAs(to.ElementType())),
    };
}
