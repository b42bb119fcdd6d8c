using System.Text;

namespace DcDsl.Curves;

/// <summary>Writes a curve as a <c>[DcProblem]</c> class. Its names become identifiers, and never code.</summary>
internal static class ClassPrinter
{
    // The generator's limit.
    private const int MostParameters = 64;

    public static string Write(Curve curve, string className)
    {
        ArgumentException.ThrowIfNullOrEmpty(className);
        Statement statement = curve.Statement;
        if (statement.Parameters.Length > MostParameters)
        {
            throw new InvalidOperationException($"A generated curve has at most {MostParameters} parameters.");
        }

        HashSet<string> taken =
        [
            "p", "y", "counts", "Fit", "Parameters", "TLoss", "DcMath", "Equals", "ToString", "Deconstruct",
            "GetHashCode", "PrintMembers",
        ];
        string type = Identifier(className, capital: true, taken);
        string[] fields = [.. curve.Parameters.Select(name => Identifier(name, capital: true, taken))];
        string[] columns = [.. curve.Columns.Select(name => Identifier(name, capital: false, taken))];
        Printer printer = new(
            statement.ParameterLeaves.Zip(fields.Select(field => $"p.{field}"))
                .Concat(statement.ColumnLeaves.Zip(columns)).ToDictionary(),
            isCSharp: true);
        string value = printer.Write(statement.Value);
        string[] arguments = ["Parameters p", .. columns, .. curve.Loss.Kind == LossKind.Counts ? [] : (string[])["y"]];
        (string generic, string loss, string residual) = curve.Loss.Kind switch
        {
            LossKind.Squares => ("", "Squared", $"{value} - y"),
            LossKind.Counts => ("", "Poisson", value),
            LossKind.Robust => ("", "Tukey", $"{value} - y"),
            _ => ("<TLoss>", "Penalty(nameof(TLoss))", $"{value} - y"),
        };
        return $$"""
            using DcDsl;

            [DcProblem]
            public partial class {{type}}{{generic}}
            {
                public record struct Parameters({{string.Join(", ", fields.Select(field => $"double {field}"))}});

                [CurveMap, {{loss}}]
                static double Fit({{string.Join(", double ", arguments)}})
                {
            {{string.Concat(printer.Definitions.Select(definition => $"        double {definition};\n"))}}        return {{residual}};
                }
            }

            """;
    }

    // A name of two small letters or more may be a keyword.
    private static string Identifier(string name, bool capital, HashSet<string> taken)
    {
        StringBuilder text = new(
            string.Concat(name.Select(letter => char.IsLetter(letter) || char.IsAsciiDigit(letter) ? letter : '_')));
        text.Insert(0, char.IsLetter(text[0]) ? "" : "v");
        text[0] = capital ? char.ToUpperInvariant(text[0]) : text[0];
        while (!taken.Add(text.ToString()))
        {
            text.Append('_');
        }

        return text.Length > 1 && text.ToString().All(char.IsAsciiLetterLower) ? $"@{text}" : text.ToString();
    }
}
