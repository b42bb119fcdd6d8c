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
            : map.Kind == MapKind.Curve && owner is not IMethodSymbol ? "it goes on the method that is the curve"
            : null;
        if (conflict is not null)
        {
            target.Report(Rules.Conflict, maps.Last().Where(), maps.Last().Name(), conflict);
            return null;
        }

        if (map is { Kind: MapKind.Curve, Size: null })
        {
            target.Report(Rules.OutOfRange, attribute.Where(), "Parameters", attribute.Name(), "stated");
            return null;
        }

        if (owner is IMethodSymbol method && Fault(method, map) is var (culprit, advice))
        {
            target.Report(Rules.TermSignature, culprit.Where(), method.Name, advice);
            return null;
        }

        return map;
    }

    private static (ISymbol Culprit, string Advice)? Fault(IMethodSymbol method, MapModel map)
    {
        if (method is not { IsStatic: true, MethodKind: MethodKind.Ordinary, Arity: 0, RefKind: RefKind.None }
            || !method.ReturnType.IsDouble())
        {
            return (method, "make it a static method that returns double and is not generic");
        }

        bool isCurve = map.Kind == MapKind.Curve;
        IParameterSymbol? first = method.Parameters.FirstOrDefault();
        if (first is not { RefKind: RefKind.None } || !(isCurve ? first.Type.IsSpanOfDoubles() : first.Type.IsDouble()))
        {
            return ((ISymbol?)first ?? method, isCurve
                ? "its first parameter must be a ReadOnlySpan<double>, the curve's parameters"
                : "its first parameter must be a double, one entry of the map's result");
        }

        return method.Parameters.Skip(1).FirstOrDefault(data => !data.Type.IsDouble() || data.RefKind != RefKind.None)
            is { } wrong ? (wrong, $"'{wrong.Name}' is a column of row data and must be a double") : null;
    }
}
