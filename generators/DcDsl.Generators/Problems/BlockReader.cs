using DcDsl.Generators.Translation;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Gathers the structs that a problem's x is made of.</summary>
internal static class BlockReader
{
    /// <summary>Those of its block maps in the order of their first use, or else that of its first curve.</summary>
    public static List<BlockTypeModel> Read(Target target, IReadOnlyList<(ISymbol Owner, MapModel Map)> terms)
    {
        ITypeSymbol[] blocks = [.. StructsOf(terms, MapKind.Block)], types = [.. StructsOfX(terms)];
        bool hasSphere = blocks.Concat(StructsOf(terms, MapKind.Curve)).Any(type => Spheres(type).Count > 0);
        foreach ((ISymbol owner, MapModel map) in terms.Where(_ => hasSphere))
        {
            bool seesDirections = blocks.Length > 0
                ? map.Kind == MapKind.Block
                : map.Kind == MapKind.Curve && ((IMethodSymbol)owner).Parameters[0].Type.Is(types[0]);
            if (!seesDirections)
            {
                string advice = "part of x is on a unit sphere, which this term would read as plain numbers; make it a "
                    + (blocks.Length > 0 ? "[BlockMap]" : $"[CurveMap] of '{types[0].Name}'");
                target.Report(Rules.TermSignature, owner.Where(), owner.Name, advice);
            }
        }

        return
        [
            .. types.Where(type => hasSphere || HasPlainLayout(type)).Select(type => new BlockTypeModel(
                type.Code(), type.Name, TermMethod.CountDoubles(type)!.Value, new(Spheres(type)), blocks.Length > 0)),
        ];
    }

    /// <summary>What the doubles of each struct are called, such as <c>Left.Height</c>.</summary>
    public static IEnumerable<EquatableArray<string>> Fields(IReadOnlyList<(ISymbol Owner, MapModel Map)> terms) =>
        StructsOfX(terms).Select(type => new EquatableArray<string>(Layout.Names(type)));

    /// <summary>The stretches of a struct's doubles that are on the unit sphere. The outermost mark counts.</summary>
    public static List<(int First, int Size)> Spheres(ITypeSymbol type)
    {
        List<(int First, int Size)> spheres = [];
        List<Leaf> leaves = Layout.Leaves(type) ?? [];
        for (int at = 0; at < leaves.Count;)
        {
            ITypeSymbol? unit = PartsAround(type, leaves[at]).FirstOrDefault(IsUnit);
            int size = unit is null ? 1 : Layout.Leaves(unit)!.Count;
            spheres.AddRange(unit is null ? [] : [(at, size)]);
            at += size;
        }

        return spheres;
    }

    /// <summary>Whether the runtime keeps its fields in the order of their declaration, as a view of x needs.</summary>
    public static bool HasPlainLayout(ITypeSymbol type) =>
        !Layout.Leaves(type)!.SelectMany(leaf => PartsAround(type, leaf)).Any(part => part.IsTupleType
            || part.GetAttributes().Any(data => data.AttributeClass?.Name == "StructLayoutAttribute"
                && data.ConstructorArguments.Any(kind => kind.Value is not (0 or (short)0))));

    private static IEnumerable<ITypeSymbol> PartsAround(ITypeSymbol type, Leaf leaf) =>
        leaf.Path.OfType<IFieldSymbol>().Select(field => field.Type).Prepend(type).Where(part => !part.IsPlain());

    private static bool IsUnit(ITypeSymbol type) => type.GetAttributes().Any(data => data.Name() == "UnitSphere");

    private static IEnumerable<ITypeSymbol> StructsOfX(IReadOnlyList<(ISymbol Owner, MapModel Map)> terms) =>
        StructsOf(terms, MapKind.Block).Any()
            ? StructsOf(terms, MapKind.Block)
            : StructsOf(terms, MapKind.Curve).Take(1);

    private static IEnumerable<ITypeSymbol> StructsOf(IEnumerable<(ISymbol Owner, MapModel Map)> terms, MapKind kind) =>
        terms.Where(term => term.Map.Kind == kind)
            .SelectMany(term => TermMethod.Unknowns((IMethodSymbol)term.Owner, term.Map))
            .Select(parameter => parameter.Type)
            .Where(type => TermMethod.CountDoubles(type) is not null)
            .Distinct<ITypeSymbol>(SymbolEqualityComparer.Default);
}
