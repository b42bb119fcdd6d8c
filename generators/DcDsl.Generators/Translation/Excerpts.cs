using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DcDsl.Generators.Translation;

/// <summary>The user's code on one line, for messages and comments.</summary>
internal static class Excerpts
{
    public static string Short(SyntaxNode syntax) => OneLine(syntax, 60);

    /// <summary>A comment that shows the body of a method.</summary>
    public static string Comment(string label, IMethodSymbol method)
    {
        var syntax = (method.PartialImplementationPart ?? method).DeclaringSyntaxReferences
            .FirstOrDefault()?.GetSyntax() as MethodDeclarationSyntax;
        SyntaxNode? body = (SyntaxNode?)syntax?.ExpressionBody?.Expression ?? syntax?.Body;
        string text = $"{label} = {(body is null ? method.Name : OneLine(body, 600))}";
        return "// " + string.Join("\n//     ", CodeWriter.Wrap(text.Split(' '), " "));
    }

    private static string OneLine(SyntaxNode syntax, int limit)
    {
        StringBuilder text = new();
        int end = syntax.SpanStart;
        foreach (SyntaxToken token in syntax.DescendantTokens().TakeWhile(_ => text.Length <= limit))
        {
            text.Append(token.SpanStart > end ? " " : "");
            text.Append([.. token.Text.Select(letter => char.IsWhiteSpace(letter) ? ' ' : letter)]);
            end = token.Span.End;
        }

        return text.Length > limit ? text.ToString(0, limit) + "…" : text.ToString();
    }
}
