using System.Text;
using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>Carries the parts of a penalty that do not depend on z over to generated code as plain C#.</summary>
internal sealed class Quoter(Target target, Graph graph)
{
    /// <summary>The namespaces of the extension members that quoted code calls.</summary>
    public SortedSet<string> Imports { get; } = new(StringComparer.Ordinal);

    /// <summary>Whether a statement only checks the penalty's numbers, and so can be left out.</summary>
    public bool IsGuard(IOperation statement, Frame frame) =>
        statement is IConditionalOperation or IExpressionStatementOperation
        && IsFixed(statement, frame) && Guards.OnlyChecks(target, statement);

    /// <summary>The expression as one node, or null if it has to be taken apart.</summary>
    public Node? Quote(IOperation expression, Frame frame)
    {
        ITypeSymbol? type = expression.Type is null ? null : frame.Types.Apply(expression.Type);
        if (type is null or { TypeKind: TypeKind.Error } || !target.CanAccess(type))
        {
            return null;
        }

        if (expression.ConstantValue.HasValue)
        {
            return graph.Quoted(Escape(Literals.Of(expression.ConstantValue.Value, type)), type.Code(), []);
        }

        List<Node> operands = [];
        if (expression.Syntax is not ExpressionSyntax || ValueOf(expression, frame) is not null
            || !IsFixed(expression, frame) || IsArithmeticOnConstants(expression, frame) || LeaksVariable(expression)
            || Format(expression, frame, operands) is not { } format)
        {
            return null;
        }

        // `default`, `null` and the like take their type from where they stand.
        if (expression is IConversionOperation { IsImplicit: true } || type.IsInt())
        {
            format = $"({(type.IsInt() ? Node.Number : Escape(type.Code()))})({format})";
        }

        // Code that the method would not reach, such as `_table[0]` after a test for null, must not run here either.
        if (!frame.Guard.Is(1))
        {
            format = $"{Placeholder(frame.Guard, operands)} ? {format} : default";
        }

        return graph.Quoted(format, type.IsInt() ? Node.Number : type.Code(), [.. operands]);
    }

    // A variable that a pattern declares would be out of reach in another piece of quoted code.
    private static bool LeaksVariable(IOperation expression)
    {
        ISymbol[] declared =
        [
            .. expression.Descendants().Select(part => (part as IDeclarationPatternOperation)?.DeclaredSymbol
                ?? (part as IRecursivePatternOperation)?.DeclaredSymbol).OfType<ISymbol>(),
        ];
        IOperation method = expression;
        while (declared.Length > 0 && method.Parent is { } parent)
        {
            method = parent;
        }

        return method.Descendants().OfType<ILocalReferenceOperation>()
            .Any(use => declared.Any(use.Local.Is) && !expression.Syntax.Span.Contains(use.Syntax.Span));
    }

    private static bool IsFixed(IOperation operation, Frame frame) => !operation.DescendantsAndSelf().Any(part =>
        ValueOf(part, frame) is { Varies: true } or { Type: Node.Group }
        || (part is IInstanceReferenceOperation && frame.Self is not null)
        || part is IInvalidOperation or IIncrementOrDecrementOperation or ICompoundAssignmentOperation
            or IAssignmentOperation { Parent: not IObjectOrCollectionInitializerOperation }
            or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out });

    // Such as the test of a loop, which must stay a constant.
    private static bool IsArithmeticOnConstants(IOperation expression, Frame frame) =>
        expression.DescendantsAndSelf().All(part =>
            part.Type.IsPlain()
            && (part.ConstantValue.HasValue || ValueOf(part, frame) is { IsConstant: true }
                || part is IBinaryOperation or IUnaryOperation or IConversionOperation or IConditionalOperation));

    private static Node? ValueOf(IOperation operation, Frame frame) => operation switch
    {
        ILocalReferenceOperation local when frame.Values.TryGetValue(local.Local, out Node? value) => value,
        IParameterReferenceOperation named when frame.Values.TryGetValue(named.Parameter, out Node? value) => value,
        _ => null,
    };

    private static string Escape(string text) => text.Replace("{", "{{").Replace("}", "}}");

    private static string Placeholder(Node value, List<Node> operands)
    {
        operands.Add(value);
        return $"{{{Literals.Of(operands.Count - 1)}}}";
    }

    private string? Format(IOperation expression, Frame frame, List<Node> operands)
    {
        SyntaxNode syntax = expression.Syntax;
        SemanticModel model = target.ModelOf(syntax.SyntaxTree);
        QuotedNames names = new(target, model, frame.Types);
        if (expression.Descendants().Any(names.Rebinds))
        {
            return null;
        }

        StringBuilder format = new();
        int end = syntax.SpanStart;
        foreach (SyntaxToken token in syntax.DescendantTokens())
        {
            string? text = token.Parent switch
            {
                SimpleNameSyntax name when token.IsKind(SyntaxKind.IdentifierToken) =>
                    Name(name, model.GetSymbolInfo(name, target.Cancellation).Symbol, names, frame, operands),
                ThisExpressionSyntax self => names.This(self),
                _ => Escape(token.Text),
            };
            if (text is null)
            {
                return null;
            }

            format.Append(token.SpanStart > end ? " " : "").Append(text);
            end = token.Span.End;
        }

        return format.ToString();
    }

    // The generated file has none of the user's using directives, and none of the method's variables.
    private string? Name(SimpleNameSyntax name, ISymbol? symbol, QuotedNames names, Frame frame, List<Node> operands)
    {
        string text = name.Identifier.Text;
        bool hasAccessibility = symbol is IMethodSymbol or IPropertySymbol or IFieldSymbol or INamedTypeSymbol;
        if (symbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
            || (hasAccessibility && !target.CanAccess(symbol!)))
        {
            return null;
        }

        if (symbol is IMethodSymbol { IsExtensionMethod: true } or { ContainingType.IsExtension: true })
        {
            if (names.IsShadowed(symbol, name))
            {
                return null;
            }

            if (!symbol.ContainingNamespace.IsGlobalNamespace)
            {
                Imports.Add(symbol.ContainingNamespace.Code());
            }
        }

        if (name.Parent is NameColonSyntax or MemberBindingExpressionSyntax or AliasQualifiedNameSyntax
            || (name.Parent as MemberAccessExpressionSyntax)?.Name == name
            || (name.Parent as QualifiedNameSyntax)?.Right == name)
        {
            return text;
        }

        return symbol switch
        {
            ILocalSymbol { HasConstantValue: true } local =>
                $"({Escape(Literals.Of(local.ConstantValue, local.Type))})",
            not null when frame.Values.TryGetValue(symbol, out Node? value) =>
                ((symbol as ILocalSymbol)?.Type ?? ((IParameterSymbol)symbol).Type).IsInt()
                    ? $"((int){Placeholder(value, operands)})"
                    : Placeholder(value, operands),
            INamespaceSymbol => symbol.Code(),
            ITypeParameterSymbol parameter => names.Parameter(parameter),
            INamedTypeSymbol type when name is IdentifierNameSyntax => names.Type(type),
            INamedTypeSymbol { ContainingSymbol: INamespaceSymbol { IsGlobalNamespace: true } } => "global::" + text,
            INamedTypeSymbol { ContainingSymbol: INamespaceSymbol space } => $"{space.Code()}.{text}",
            INamedTypeSymbol or { IsStatic: true } =>
                names.Type(symbol.ContainingType) is { } owner ? $"{owner}.{text}" : null,
            IMethodSymbol or IPropertySymbol when symbol.ContainingType.TypeKind == TypeKind.Interface =>
                names.InterfaceMember(symbol, text),
            _ => text,
        };
    }
}
