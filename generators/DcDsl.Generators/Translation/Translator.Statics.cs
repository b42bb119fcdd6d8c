using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// Static fields and properties. Generated code reads those that are not constants before each loop over the rows.
internal sealed partial class Translator
{
    private Node ReadStatic(IMemberReferenceOperation reference)
    {
        ISymbol member = reference.Member;
        if (ComplexMembers.Constant(graph, member) is { } constant)
        {
            return constant;
        }

        if (member is IPropertySymbol { GetMethod: { } getter } && !Layout.IsAutomatic(getter))
        {
            return CallMember(reference, getter, null);
        }

        ITypeSymbol type = _frame.Types.Apply(reference.Type!), owner = _frame.Types.Apply(member.ContainingType);
        if (member is not (IFieldSymbol { IsReadOnly: true } or IPropertySymbol { IsReadOnly: true })
            || reference.ConstrainedToType is not null || Layout.Leaves(type.ElementType() ?? type) is null)
        {
            throw Unreadable(reference);
        }

        IOperation? initializer = InitializerOf(member);
        bool isVisible = IsVisible(member) && target.CanAccess(owner) && target.CanAccess(type);
        if (initializer is not null && (isVisible ? initializer.ConstantValue.HasValue : IsSelfContained(initializer)))
        {
            return Evaluate(initializer);
        }

        string code = isVisible
            ? $"{owner.Code()}.{NameScope.Escape(member.Name)}"
            : throw RefusalException.Unsupported(reference, Advice.Hidden(member));
        if (type.ElementType() is not { } element)
        {
            return Fetch(code, type);
        }

        // Only the length of a readonly array is fixed.
        int length = LengthOf(initializer) ?? throw RefusalException.Unsupported(
            reference, "declare the array in this project with its length, as in '= new double[3]' or '= [1, 2, 3]'");
        return graph.Make(
            Op.Group, [.. Enumerable.Range(0, length).Select(i => Fetch($"{code}[{Literals.Of(i)}]", element))]);
    }

    // A penalty may read any member that its generated code can see.
    private RefusalException Unreadable(IMemberReferenceOperation reference) => RefusalException.Unsupported(
        reference,
        quoter is null || IsVisible(reference.Member) ? Advice.For(reference) : Advice.Hidden(reference.Member),
        Held(reference.Instance));

    private bool IsVisible(ISymbol member) =>
        target.CanAccess(member) && !member.ContainingType.AndContainers().Any(type => type.IsFileLocal)
        && (member is not IPropertySymbol { GetMethod: { } getter } || target.CanAccess(getter));

    private Node Fetch(string code, ITypeSymbol type) =>
        type.IsPlain() ? Number(code, type) : Open(graph.Quoted(code, type.Code(), []), type);

    // Null also where a static constructor may replace the value.
    private IOperation? InitializerOf(ISymbol member)
    {
        EqualsValueClauseSyntax? syntax = target.SyntaxOf(member) switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            _ => null,
        };
        bool isReplaced = member.ContainingType.StaticConstructors
            .SelectMany(constructor => (target.SyntaxOf(constructor) as ConstructorDeclarationSyntax)
                ?.DescendantNodes().OfType<IdentifierNameSyntax>() ?? [])
            .Any(name => name.Identifier.ValueText == member.Name && MayBeWritten(name));
        return syntax is null || isReplaced
            ? null
            : (target.ModelOf(syntax.SyntaxTree).GetOperation(syntax, target.Cancellation)
                as ISymbolInitializerOperation)?.Value;
    }

    private static bool MayBeWritten(ExpressionSyntax place) => place.Parent switch
    {
        MemberAccessExpressionSyntax access => access.Name == place && MayBeWritten(access),
        AssignmentExpressionSyntax assignment => assignment.Left == place,
        ArgumentSyntax argument => argument.RefKindKeyword.Text != "" || argument.Parent is TupleExpressionSyntax,
        var other => other is PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax or RefExpressionSyntax
            or ParenthesizedExpressionSyntax,
    };

    // Another field is not allowed: what it held depends on the order of initialisation.
    private static bool IsSelfContained(IOperation value) => value.ConstantValue.HasValue
        || ((value is IArgumentOperation or IBinaryOperation { OperatorMethod: null }
                or IUnaryOperation { OperatorMethod: null } or IConversionOperation { OperatorMethod: null }
            || (value is IInvocationOperation call && KnownFunctions.Find(call.TargetMethod) is not null))
            && value.ChildOperations.All(IsSelfContained));

    private static int? LengthOf(IOperation? array) => array switch
    {
        IConversionOperation { OperatorMethod: null } conversion => LengthOf(conversion.Operand),
        ICollectionExpressionOperation list when !list.Elements.OfType<ISpreadOperation>().Any() =>
            list.Elements.Length,
        IArrayCreationOperation creation
            when creation.DimensionSizes[0].ConstantValue.Value is int length and >= 0 and <= Limits.Operations =>
            length,
        _ => null,
    };
}
