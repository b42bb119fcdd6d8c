using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DcDsl.Generators.Support;

/// <summary>Questions about symbols and attributes that several readers ask.</summary>
internal static class Symbols
{
    private const string Suffix = "Attribute";

    /// <summary>The name as generated code writes it, which no name of the user's can capture.</summary>
    public static string Code(this ISymbol symbol) =>
        symbol.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static Location Where(this ISymbol symbol) => symbol.Locations.FirstOrDefault() ?? Location.None;

    public static bool IsDouble(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Double;

    public static bool IsInt(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Int32;

    public static bool IsBool(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    public static bool IsSpanOfDoubles(this ITypeSymbol type) =>
        type is INamedTypeSymbol { Name: "ReadOnlySpan", TypeArguments: { Length: 1 } arguments }
        && arguments[0].IsDouble() && type.IsIn("System");

    public static bool IsIn(this ISymbol symbol, string topNamespace) =>
        symbol.ContainingSymbol is INamespaceSymbol { ContainingNamespace.IsGlobalNamespace: true } space
        && space.Name == topNamespace;

    public static bool IsLibrary(this ISymbol symbol, string name) => symbol.Name == name && symbol.IsIn("DcDsl");

    public static bool Is(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>The declaration that has the body, with no type arguments put in.</summary>
    public static IMethodSymbol Implementation(this IMethodSymbol method) =>
        method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;

    /// <summary>The library's interface <paramref name="name"/>, if the type implements it for itself.</summary>
    public static INamedTypeSymbol? SelfInterface(this ITypeSymbol type, string name)
    {
        IEnumerable<ITypeSymbol> contracts = type is ITypeParameterSymbol parameter
            ? parameter.ConstraintTypes.SelectMany(constraint => constraint.AllInterfaces.Prepend(constraint))
            : type.AllInterfaces;
        return contracts.OfType<INamedTypeSymbol>().FirstOrDefault(
            contract => contract.IsLibrary(name) && contract.Arity == 1 && contract.TypeArguments[0].Is(type));
    }

    /// <summary>The type, then the types around it.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? current = type; current is not null; current = current.ContainingType)
        {
            yield return current;
        }
    }

    /// <summary>The type parameters in scope in the type, innermost first.</summary>
    public static IEnumerable<ITypeParameterSymbol> VisibleTypeParameters(this INamedTypeSymbol type) =>
        type.AndContainers().SelectMany(current => current.TypeParameters);

    /// <summary>The names that a new member of the type may not take.</summary>
    public static NameScope MemberScope(this INamedTypeSymbol type) =>
        new(type.GetMembers().Concat(type.VisibleTypeParameters()).Append(type).Select(symbol => symbol.Name));

    public static IEnumerable<TypeDeclarationSyntax> Declarations(this INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>();

    /// <summary>The short name of one of the library's attributes, and an empty string for any other.</summary>
    public static string Name(this AttributeData attribute) =>
        attribute.AttributeClass is { } type && type.IsIn("DcDsl")
        && type.Name.EndsWith(Suffix, StringComparison.Ordinal)
            ? type.Name.Substring(0, type.Name.Length - Suffix.Length)
            : "";

    /// <summary>The value of a named argument, or null where it is not stated.</summary>
    public static object? Stated(this AttributeData attribute, string name) =>
        attribute.NamedArguments
            .Where(argument => argument.Key == name && argument.Value.Kind != TypedConstantKind.Array)
            .Select(argument => argument.Value.Value)
            .FirstOrDefault();

    /// <summary>The place of a named argument, or else of the whole attribute.</summary>
    public static Location Where(this AttributeData attribute, string? argumentName = null)
    {
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;
        SyntaxNode? argument = syntax?.ArgumentList?.Arguments.FirstOrDefault(
            candidate => candidate.NameEquals is { } name && name.Name.Identifier.ValueText == argumentName);
        return (argument ?? syntax)?.GetLocation() ?? Location.None;
    }
}
