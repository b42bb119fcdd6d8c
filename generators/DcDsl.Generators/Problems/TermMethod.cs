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

    public static IEnumerable<(ISymbol Culprit, string Advice)> Faults(IMethodSymbol method, MapModel map)
    {
        if (method is not { IsStatic: true, MethodKind: MethodKind.Ordinary, Arity: 0, RefKind: RefKind.None }
            || !method.ReturnType.IsDouble())
        {
            yield return (method, "make it a static method that returns double and is not generic"
                + (method.IsStatic ? "" : "; a number that changes between solves is a [Scalar] parameter"));
        }

        IParameterSymbol? first = method.Parameters.FirstOrDefault();
        if (FaultOfFirst(first, map.Kind == MapKind.Curve) is { } advice)
        {
            yield return ((ISymbol?)first ?? method, advice);
        }

        foreach (IParameterSymbol data in method.Parameters.Skip(1))
        {
            if (!data.Type.IsPlain() || data.RefKind != RefKind.None)
            {
                string role = data.IsScalar() ? "a scalar" : "a column of row data";
                yield return (data, $"'{data.Name}' is {role}, so make it a double, int or bool, passed by value");
            }
        }
    }

    private static string? FaultOfFirst(IParameterSymbol? first, bool isCurve) => first switch
    {
        not null when first.IsScalar() => "its first parameter stands for the unknowns; put the [Scalar] after it",
        { RefKind: RefKind.None } when (isCurve ? first.Type.IsSpanOfDoubles() : first.Type.IsDouble()) => null,
        { RefKind: RefKind.None or RefKind.In } when isCurve && CountDoubles(first.Type) is { } count =>
            count <= Limits.CurveParameters
                ? null
                : $"a curve has at most {Literals.Of(Limits.CurveParameters)} parameters; for more, use [CustomMap]",
        _ when isCurve => "make its first parameter a ReadOnlySpan<double> or a struct of doubles: the unknowns",
        _ => "make its first parameter a double, one entry of the map's result; [CurveMap] passes all the unknowns",
    };
}
