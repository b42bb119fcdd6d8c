using DcDsl.Generators.Translation;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Reads a term's map attribute, and checks that its method suits the map.</summary>
internal static class MapReader
{
    private static readonly Dictionary<string, MapKind> Kinds =
        Enum.GetValues(typeof(MapKind)).Cast<MapKind>().ToDictionary(kind => $"{kind}Map");

    public static IEnumerable<string> Attributes => Kinds.Keys;

    public static bool IsMap(AttributeData attribute) => Kinds.ContainsKey(attribute.Name());

    public static MapModel? Read(Target target, ISymbol owner)
    {
        AttributeData[] maps = [.. owner.GetAttributes().Where(IsMap)];
        if (maps.Length == 0)
        {
            target.Report(Rules.NoMap, owner.Where(), owner.Name);
            return null;
        }

        AttributeData attribute = maps[0];
        MapModel map = new(
            Kinds[attribute.Name()],
            attribute.Stated("Weight") is double weight ? Literals.Of(weight) : null,
            attribute.Stated("Intercept") is true,
            (attribute.Stated("Order") ?? attribute.Stated("Parameters")) as int?);
        string? conflict = maps.Length > 1 ? "a term has one map; state another term with a static method"
            : map.HasFormula && owner is IMethodSymbol ? "it goes on the class; use [LinearMap] on a method"
            : map.PassesUnknowns && owner is not IMethodSymbol ? "it goes on the method that is the formula"
            : null;
        if (conflict is not null)
        {
            target.Report(Rules.Conflict, maps.Last().Where(), maps.Last().Name(), conflict);
            return null;
        }

        AttributeData? counts = owner.GetAttributes().FirstOrDefault(CountReader.IsCounts);
        if (counts is not null && CountReader.Conflict(owner) is { } misfit)
        {
            target.Report(Rules.Conflict, counts.Where(), counts.Name(), misfit);
            return null;
        }

        if (owner is not IMethodSymbol method)
        {
            return map;
        }

        ITypeSymbol? entry = method.Parameters.FirstOrDefault()?.Type;
        map = map with { IsComplex = map.Kind == MapKind.Linear && entry.IsComplex(), HasCounts = counts is not null };
        (ISymbol Culprit, string Advice)[] faults = [.. TermMethod.Faults(method, map)];
        foreach ((ISymbol culprit, string advice) in faults)
        {
            target.Report(Rules.TermSignature, culprit.Where(), method.Name, advice);
        }

        return faults.Length > 0 ? null : map.Kind == MapKind.Curve ? Sized(target, attribute, method, map) : map;
    }

    // A struct counts the parameters of a curve by itself.
    private static MapModel? Sized(Target target, AttributeData attribute, IMethodSymbol method, MapModel map)
    {
        ITypeSymbol type = method.Parameters[0].Type;
        int? fields = TermMethod.CountDoubles(type), size = map.Size ?? fields;
        if (size is null || size != (fields ?? size))
        {
            string demand = fields is { } count
                ? $"left out, or {Literals.Of(count)}, the number of doubles in '{type.Name}'"
                : "stated, as in [CurveMap(Parameters = 3)], unless a struct of doubles takes the place of the span";
            target.Report(Rules.OutOfRange, attribute.Where("Parameters"), "Parameters", attribute.Name(), demand);
            return null;
        }

        // A stated number that is out of range has been reported with the other arguments.
        return size is >= 1 and <= Limits.CurveParameters ? map with { Size = size } : null;
    }
}
