using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Translation;

/// <summary>What the type parameters around a method stand for in one call of it.</summary>
internal sealed class TypeArguments(Compilation compilation)
{
    private readonly Dictionary<ISymbol, ITypeSymbol> _types = new(SymbolEqualityComparer.Default);

    /// <summary>The arguments inside a method that is called from here.</summary>
    public TypeArguments Inside(IMethodSymbol method)
    {
        TypeArguments inner = new(compilation);
        foreach (INamedTypeSymbol owner in method.ContainingType.AndContainers())
        {
            for (int i = 0; i < owner.TypeArguments.Length; i++)
            {
                inner._types[owner.OriginalDefinition.TypeParameters[i]] = Apply(owner.TypeArguments[i]);
            }
        }

        return inner;
    }

    /// <summary>Whether another call of the same method has the same arguments.</summary>
    public bool Match(TypeArguments other) => _types.All(pair => pair.Value.Is(other._types[pair.Key]));

    /// <summary>The type as the problem or penalty sees it, whose own type parameters stay open.</summary>
    public ITypeSymbol Apply(ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol when _types.TryGetValue(type, out ITypeSymbol? argument) => argument,
        IArrayTypeSymbol array => compilation.CreateArrayTypeSymbol(Apply(array.ElementType), array.Rank),
        INamedTypeSymbol { IsGenericType: true, IsUnboundGenericType: false, TypeKind: not TypeKind.Error } named =>
            Construct(named),
        _ => type,
    };

    /// <summary>The same member of its type with the arguments put in.</summary>
    public ISymbol MemberOf(ISymbol member) => Apply(member.ContainingType).GetMembers(member.Name)
        .FirstOrDefault(candidate => candidate.OriginalDefinition.Is(member.OriginalDefinition)) ?? member;

    private INamedTypeSymbol Construct(INamedTypeSymbol type)
    {
        ITypeSymbol[] arguments = [.. type.TypeArguments.Select(Apply)];
        INamedTypeSymbol definition =
            type.ContainingType is null ? type.OriginalDefinition : (INamedTypeSymbol)MemberOf(type);
        INamedTypeSymbol result = arguments.Length == 0 ? definition : definition.ConstructedFrom.Construct(arguments);

        // A tuple that is rebuilt loses the names of its elements.
        return type.IsTupleType && arguments.Zip(type.TypeArguments, Symbols.Is).All(same => same)
            ? type
            : result;
    }
}
