using DcDsl.Generators.Translation;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Checks the named arguments of the library's attributes, and hands them on to constructors.</summary>
internal static class AttributeArguments
{
    public static void Check(Target target, AttributeData attribute)
    {
        foreach (KeyValuePair<string, TypedConstant> argument in attribute.NamedArguments)
        {
            if (argument.Value.Kind != TypedConstantKind.Error && Unmet(argument.Key, argument.Value) is { } demand)
            {
                target.Report(Rules.OutOfRange, attribute.Where(argument.Key), argument.Key, attribute.Name(), demand);
            }
        }
    }

    /// <summary>
    /// Code that makes a type of the library, by default of the attribute's name, from its arguments.
    /// </summary>
    public static string Creation(AttributeData attribute, string? type = null)
    {
        IEnumerable<string> arguments = attribute.NamedArguments
            .Where(argument => argument.Key != "Subtract" && argument.Value.Kind != TypedConstantKind.Error)
            .Select(argument => $"{NameScope.Camel(argument.Key)}: {Literals.Of(argument.Value)}");
        return $"new Dc::{type ?? attribute.Name()}({string.Join(", ", arguments)})";
    }

    private static string? Unmet(string name, TypedConstant constant)
    {
        double value = Number(constant);
        (bool met, string demand) = name switch
        {
            "Lambda" or "Weight" => (value >= 0, "finite and at least 0"),
            "Beta" or "Delta" or "Scale" or "InitialStep" or "InitialSmoothing" => (value > 0, "finite and above 0"),
            "A" => (value > 2, "finite and above 2"),
            "Alpha" => (value >= 1, "finite and at least 1, or the smoothings have a finite sum"),
            "Shrink" or "SufficientDecrease" or "Level" => (value is > 0 and < 1, "above 0 and below 1"),
            "Ratio" => (value is >= 0 and <= 1, "from 0 to 1"),
            "K" => (value >= 0, "at least 0"),
            "Size" => (value >= 1, "at least 1"),
            "Order" => UpTo(Limits.DifferenceOrder),
            "Parameters" => UpTo(Limits.CurveParameters),
            "Weights" => (AreSortedWeights(constant), "one or more finite numbers, at least 0, that never rise"),
            "Step" => (Literals.EnumMember(constant.Type!, constant.Value) is not null, "a member of StepKind"),
            _ => (true, ""),
        };
        return met ? null : demand;

        (bool, string) UpTo(int limit) => (value >= 1 && value <= limit, $"from 1 to {Literals.Of(limit)}");
    }

    // NaN, which meets no demand, stands for whatever is not a finite number.
    private static double Number(TypedConstant constant) => constant switch
    {
        { Kind: TypedConstantKind.Primitive, Value: int whole } => whole,
        { Kind: TypedConstantKind.Primitive, Value: double real } when !double.IsInfinity(real) => real,
        _ => double.NaN,
    };

    private static bool AreSortedWeights(TypedConstant constant)
    {
        if (constant.Kind != TypedConstantKind.Array || constant.IsNull || constant.Values.IsEmpty)
        {
            return false;
        }

        double[] weights = [.. constant.Values.Select(Number), 0];
        return weights.Zip(weights.Skip(1), (weight, next) => weight >= next).All(ordered => ordered);
    }
}
