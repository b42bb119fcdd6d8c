using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>Finds the method that a call runs, which for an interface's member is not the one that it names.</summary>
internal static class Dispatch
{
    /// <summary>Whether the call is on the penalty itself, as it is or cast to one of its interfaces.</summary>
    public static bool IsOnThis(IInvocationOperation call) => !call.TargetMethod.ContainingType.IsExtension
        && call.Instance is IInstanceReferenceOperation
            or IConversionOperation { OperatorMethod: null, Operand: IInstanceReferenceOperation };

    /// <summary>The method that a static call, or one on the penalty <paramref name="self"/>, runs.</summary>
    public static IMethodSymbol Resolve(IInvocationOperation call, INamedTypeSymbol self, TypeArguments types)
    {
        // A penalty is a struct, so no class can override what is called on it.
        IMethodSymbol named = call.TargetMethod;
        if (named.ContainingType.TypeKind != TypeKind.Interface || !(named.IsVirtual || named.IsAbstract))
        {
            return named;
        }

        ITypeSymbol receiver = named.IsStatic ? types.Apply(call.ConstrainedToType ?? named.ContainingType) : self;
        if (receiver is ITypeParameterSymbol)
        {
            throw RefusalException.Unsupported(call, Advice.OpenType(receiver.Name, self.Name));
        }

        // With variance, the runtime may choose the implementation of another construction of the interface.
        ISymbol member = types.MemberOf(named);
        bool isExact = receiver.TypeKind != TypeKind.Interface && receiver.AllInterfaces.Any(member.ContainingType.Is)
            && !(member.ContainingType.TypeParameters.Any(parameter => parameter.Variance != VarianceKind.None)
                && receiver.AllInterfaces.Count(member.ContainingType.OriginalDefinition.Defines) > 1);
        return (isExact ? receiver.FindImplementationForInterfaceMember(member) : null) as IMethodSymbol
            ?? throw RefusalException.Unsupported(call, Advice.NoImplementation(receiver, member));
    }

    private static bool Defines(this INamedTypeSymbol definition, INamedTypeSymbol type) =>
        definition.Is(type.OriginalDefinition);
}
