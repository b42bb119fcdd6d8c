using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>
/// Checks the terms of counts. <c>[Poisson]</c> takes a mean, and <c>[Penalty&lt;Poisson&gt;]</c> a logarithm.
/// </summary>
internal static class CountReader
{
    /// <summary>The column that <c>[Poisson]</c> adds to the row data.</summary>
    public const string Column = "counts";

    public static bool IsCounts(AttributeData attribute) => attribute.Name() == "Poisson";

    /// <summary>Why the attribute cannot be on this class or method, if that is so.</summary>
    public static string? Conflict(ISymbol owner) => owner switch
    {
        not IMethodSymbol { ReturnType.SpecialType: SpecialType.System_Double } =>
            "it goes on a method that returns one double, the mean count, such as Math.Exp(ax)",
        IMethodSymbol method when method.Parameters.Any(parameter => parameter.Name == Column) =>
            $"the constructor takes the '{Column}' itself; remove that parameter, and return only the mean",
        _ when owner.GetAttributes().Count(PenaltyReader.IsPenalty) > 1 => "it cannot be part of a difference",
        _ => null,
    };

    /// <summary>
    /// Warns of a formula that ends by taking a column away, where its loss expects no such residual.
    /// </summary>
    public static void Check(Target target, IMethodSymbol method, FormulaInputs inputs, Node value)
    {
        if (value.Op != Op.Subtract || Array.IndexOf(inputs.Data, value[1]) is not (>= 0 and var index))
        {
            return;
        }

        string column = inputs.Columns[index].Name;
        bool mayBeLogarithm = !inputs.Map.PassesUnknowns || Node.InOrder([value]).Exists(node => node.Op == Op.Log)
            || column.IndexOf("log", StringComparison.OrdinalIgnoreCase) >= 0;
        if (inputs.Map.HasCounts)
        {
            target.Report(Rules.NotAMean, method.Where(), method.Name, column, "[Poisson] takes the mean count");
        }
        else if (!mayBeLogarithm && method.GetAttributes().Any(data =>
            data.Name() == "Penalty" && data.AttributeClass!.TypeArguments.Any(type => type.IsLibrary("Poisson"))))
        {
            const string Fault = "[Penalty<Poisson>] takes the logarithm of mean over count, and fits this wrongly";
            target.Report(Rules.NotAMean, method.Where(), method.Name, column, Fault);
        }
    }
}
