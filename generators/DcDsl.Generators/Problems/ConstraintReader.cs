using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Reads the attributes of constraints, whose numbers are arguments of their constructors.</summary>
internal static class ConstraintReader
{
    public static bool IsConstraint(AttributeData attribute) =>
        attribute.Name() is "AtLeast" or "AtMost" or "EqualTo" or "Between" or "Simplex" or "Ball";

    public static PenaltyPart? Read(Target target, AttributeData attribute)
    {
        double[] numbers = [.. attribute.ConstructorArguments.Select(argument => argument.Value).OfType<double>()];
        if (attribute.AttributeConstructor is not { } constructor || numbers.Length != constructor.Parameters.Length)
        {
            // The compiler reports it.
            return null;
        }

        string name = attribute.Name();
        (bool isMet, string demand) = name switch
        {
            "Between" => (
                numbers[0] <= numbers[1]
                    && !double.IsPositiveInfinity(numbers[0])
                    && !double.IsNegativeInfinity(numbers[1]),
                "no more than high, with some finite number from one to the other"),
            "Simplex" or "Ball" => (numbers[0] is > 0 and < double.PositiveInfinity, "finite and above 0"),
            "AtMost" => (numbers[0] > double.NegativeInfinity, "a number or ∞"),
            "AtLeast" => (numbers[0] < double.PositiveInfinity, "a number or −∞"),
            _ => (Math.Abs(numbers[0]) < double.PositiveInfinity, "finite"),
        };
        if (!isMet)
        {
            target.Report(Rules.OutOfRange, attribute.Where(), constructor.Parameters[0].Name, name, demand);
        }

        return new("Dc::" + name, $"new Dc::{name}({string.Join(", ", numbers.Select(Literals.Of))})");
    }
}
