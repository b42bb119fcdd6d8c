using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>Keeps the meaning of names in code that moves into the penalty from an interface or a helper.</summary>
internal sealed class QuotedNames(Target target, SemanticModel model, TypeArguments types)
{
    /// <summary>A type's full name, or null if the penalty cannot see it.</summary>
    public string? Type(ITypeSymbol type) =>
        types.Apply(type) is var applied && target.CanAccess(applied) ? applied.Code() : null;

    /// <summary>Null for a type that is known: members and overloads bind differently on it than on T.</summary>
    public string? Parameter(ITypeParameterSymbol parameter) =>
        (types.Apply(parameter) as ITypeParameterSymbol)?.Code();

    /// <summary>Whether a value of type T, which becomes one of a known type, might then be used otherwise.</summary>
    public bool Rebinds(IOperation value) =>
        value.Type is ITypeParameterSymbol && types.Apply(value.Type) is not ITypeParameterSymbol and var known
        && value.Parent switch
        {
            IPropertyReferenceOperation { Property: var member } => !IsReachedByName(known, member),
            IInvocationOperation { TargetMethod: var member } => !IsReachedByName(known, member),
            _ => true,
        };

    /// <summary>The keyword <c>this</c>, which in a default member has the interface's type.</summary>
    public string? This(ThisExpressionSyntax syntax) =>
        model.GetTypeInfo(syntax, target.Cancellation).Type is { TypeKind: TypeKind.Interface } contract
        && !(syntax.Parent is MemberAccessExpressionSyntax access
            && model.GetSymbolInfo(access, target.Cancellation).Symbol is { } member && IsReachedByName(member))
            ? Cast(contract)
            : "this";

    /// <summary>An instance member of an interface that one of its default members names without a receiver.</summary>
    public string? InterfaceMember(ISymbol member, string text) => IsReachedByName(member) ? $"this.{text}"
        : Cast(member.ContainingType) is { } receiver ? $"{receiver}.{text}"
        : null;

    /// <summary>Whether an extension nearer to the penalty could take a call that was written elsewhere.</summary>
    public bool IsShadowed(ISymbol extension, SyntaxNode call)
    {
        INamespaceSymbol? written = model.GetEnclosingSymbol(call.SpanStart, target.Cancellation)?.ContainingNamespace;
        for (INamespaceSymbol? space = target.Type.ContainingNamespace;
            space is not null && !space.Is(written) && !space.Is(extension.ContainingNamespace);
            space = space.ContainingNamespace)
        {
            if (space.GetTypeMembers().Any(type => type.MightContainExtensionMethods && Declares(type)))
            {
                return true;
            }
        }

        return false;

        bool Declares(INamedTypeSymbol type) => !type.GetMembers(extension.Name).IsEmpty
            || type.GetTypeMembers().Any(block => block.IsExtension && Declares(block));
    }

    private string? Cast(ITypeSymbol contract) => Type(contract) is { } name ? $"(({name})this)" : null;

    // The cast boxes the penalty, so it is left out where the name alone means the same.
    private bool IsReachedByName(ISymbol member) => IsReachedByName(target.Type, member);

    private bool IsReachedByName(ITypeSymbol owner, ISymbol member) =>
        owner.GetMembers(member.Name) is { Length: 1 } namesakes
        && namesakes[0].Is(owner.FindImplementationForInterfaceMember(types.MemberOf(member)))
        && (member is not IMethodSymbol method || method.Parameters.All(parameter =>
            parameter is { IsOptional: false, IsParams: false }
            && parameter.Name == ((IMethodSymbol)namesakes[0]).Parameters[parameter.Ordinal].Name));
}
