using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>A member may not be more visible than the types in its signature.</summary>
internal static class Exposure
{
    private static readonly string[] Keywords = ["private", "internal", "public"];

    /// <summary>The widest accessibility for a member of <paramref name="owner"/> that mentions the types.</summary>
    public static string Of(IEnumerable<ITypeSymbol> types, INamedTypeSymbol owner) =>
        Narrowest(types.SelectMany(Mentioned)
            .Where(type => !owner.AndContainers().Any(type.OriginalDefinition.Is))
            .Select(type => Rank(type) >= owner.AndContainers().Min(Rank) && !type.ContainingType.Is(owner)
                ? "public"
                : Keywords[Rank(type)]));

    public static string Narrowest(IEnumerable<string> keywords) =>
        Keywords.FirstOrDefault(keywords.Contains) ?? "public";

    private static IEnumerable<INamedTypeSymbol> Mentioned(ITypeSymbol type) => type is INamedTypeSymbol named
        ? named.AndContainers().SelectMany(part => part.TypeArguments.SelectMany(Mentioned).Append(part))
        : [];

    private static int Rank(INamedTypeSymbol type) => type.DeclaredAccessibility switch
    {
        Accessibility.Public => 2,
        Accessibility.Internal or Accessibility.ProtectedOrInternal => 1,
        _ => 0,
    };
}
