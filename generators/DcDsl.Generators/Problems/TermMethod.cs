using DcDsl.Generators.Translation;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>What the signature of a term's method may be.</summary>
internal static class TermMethod
{
    public static bool IsScalar(this IParameterSymbol parameter) =>
        parameter.GetAttributes().Any(attribute => attribute.Name() == "Scalar");

    /// <summary>The numbers in a struct that holds nothing but doubles, and null for any other type.</summary>
    public static int? CountDoubles(ITypeSymbol type) =>
        !type.IsPlain() && Layout.Leaves(type) is { } leaves && leaves.TrueForAll(leaf => leaf.Type.IsDouble())
            ? leaves.Count
            : null;

    /// <summary>The parameters that stand for unknowns: the blocks of a block map, and otherwise the first.</summary>
    public static IEnumerable<IParameterSymbol> Unknowns(IMethodSymbol method, MapModel map) =>
        map.Kind == MapKind.Block
            ? method.Parameters.Where(parameter => !parameter.IsScalar() && CountDoubles(parameter.Type) is not null)
            : method.Parameters.Take(1);

    public static IEnumerable<(ISymbol Culprit, string Advice)> Faults(IMethodSymbol method, MapModel map)
    {
        if (method is not { IsStatic: true, MethodKind: MethodKind.Ordinary, Arity: 0, RefKind: RefKind.None }
            || !(method.ReturnType.IsDouble() || CountDoubles(method.ReturnType) is not null))
        {
            yield return (
                method,
                "make it a static method that returns a double, or a tuple or struct of doubles, and is not generic"
                    + (method.IsStatic ? "" : "; a number that changes between solves is a [Scalar] parameter"));
        }

        IParameterSymbol[] unknowns = [.. Unknowns(method, map)];
        if (map.Kind == MapKind.Block && FaultOfBlocks(unknowns) is { } fault)
        {
            yield return (method, fault);
        }

        foreach (IParameterSymbol? holder in map.Kind == MapKind.Block ? unknowns : [unknowns.FirstOrDefault()])
        {
            if ((FaultOfUnknowns(holder, map.Kind) ?? FaultOfSpheres(holder!.Type)) is { } advice)
            {
                yield return ((ISymbol?)holder ?? method, advice);
            }
        }

        if (map is { IsComplex: true, Intercept: true })
        {
            yield return (method, "a Complex entry has no intercept; give its operator a column of ones");
        }

        foreach (IParameterSymbol data in method.Parameters.Where(parameter => !unknowns.Any(parameter.Is)))
        {
            if (!(data.Type.IsPlain() || (data.Type.IsComplex() && !data.IsScalar())) || data.RefKind != RefKind.None)
            {
                string role = data.IsScalar() ? "a scalar" : "a column of row data";
                string types = data.IsScalar() || map.Kind == MapKind.Block ? "int or bool" : "int, bool or Complex";
                yield return (data, $"'{data.Name}' is {role}, so make it a double, {types}, passed by value"
                    + (map.Kind == MapKind.Block && !data.IsScalar() ? "; a block holds nothing but doubles" : ""));
            }
        }
    }

    private static string? FaultOfBlocks(IParameterSymbol[] blocks) =>
        blocks.Sum(block => CountDoubles(block.Type)) switch
        {
            0 => "give it a parameter that is a struct of doubles: a block of unknowns, which an index picks",
            > Limits.CurveParameters =>
                $"the blocks of one row hold at most {Literals.Of(Limits.CurveParameters)} doubles; split the term",
            _ => null,
        };

    private static string? FaultOfSpheres(ITypeSymbol type) => BlockReader.Spheres(type).Exists(one => one.Size == 1)
        ? "a [UnitSphere] struct needs two or more doubles; a single one could only be 1 or −1"
        : null;

    private static string? FaultOfUnknowns(IParameterSymbol? holder, MapKind kind) => (holder, kind) switch
    {
        (not null, _) when holder.IsScalar() =>
            "its first parameter stands for the unknowns; put the [Scalar] after it",
        ({ RefKind: not (RefKind.None or RefKind.In) }, MapKind.Block) => $"pass '{holder.Name}' by value",
        (not null, MapKind.Block) => BlockReader.HasPlainLayout(holder.Type)
            ? null
            : $"the fields of '{holder.Name}' must keep their order, so use structs, with no tuple or automatic layout",
        ({ RefKind: RefKind.None }, MapKind.Curve) when holder.Type.IsSpanOfDoubles() => null,
        ({ RefKind: RefKind.None or RefKind.In }, MapKind.Curve) when CountDoubles(holder.Type) is { } count =>
            count <= Limits.CurveParameters
                ? null
                : $"a curve has at most {Literals.Of(Limits.CurveParameters)} parameters; for more, use [BlockMap]",
        (_, MapKind.Curve) => "make its first parameter a ReadOnlySpan<double> or a struct of doubles: the unknowns",
        ({ RefKind: RefKind.None }, _) when holder.Type.IsDouble() => null,
        ({ RefKind: RefKind.None }, _) when holder.Type.IsComplex() =>
            kind == MapKind.Linear ? null : "a Complex entry comes from a [LinearMap] of a ComplexOperator",
        _ => "make its first parameter a double, one entry of the map's result; [CurveMap] passes all the unknowns",
    };
}
