using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>Tells a statement of a penalty that can only throw from one that may change what follows it.</summary>
internal static class Guards
{
    public static bool OnlyChecks(Target target, IOperation statement) => statement switch
    {
        IThrowOperation => true,
        IExpressionStatementOperation { Operation: IInvocationOperation { TargetMethod.ReturnsVoid: true } call } =>
            !MayWrite(target, call, new(SymbolEqualityComparer.Default)),
        IConditionalOperation { WhenFalse: null } conditional => OnlyChecks(target, conditional.WhenTrue),
        IBlockOperation block => block.Operations.All(inner => OnlyChecks(target, inner)),
        _ => false,
    };

    private static bool MayWrite(Target target, IInvocationOperation call, HashSet<ISymbol> seen)
    {
        IMethodSymbol method = call.TargetMethod.Implementation();
        if (target.BodyOf(method) is not { } body)
        {
            // Of another assembly's method, only its name and what it is handed can be seen.
            return method.ReturnsVoid && !method.Name.StartsWith("Throw", StringComparison.Ordinal)
                && (call.Instance is not null || call.Arguments.Any(arg => arg.Value.Type.ElementType() is not null
                    || arg.Value is IConversionOperation { Operand.Type: IArrayTypeSymbol }));
        }

        return seen.Add(method) && body.Descendants().Any(part => part switch
        {
            IAssignmentOperation { Parent: not IObjectOrCollectionInitializerOperation } write => IsOuter(write.Target),
            IIncrementOrDecrementOperation step => IsOuter(step.Target),
            IInvocationOperation inner => MayWrite(target, inner, seen),
            _ => false,
        });

        bool IsOuter(IOperation place) => place switch
        {
            ILocalReferenceOperation local => !method.Is(local.Local.ContainingSymbol),
            IParameterReferenceOperation named => !method.Is(named.Parameter.ContainingSymbol),
            ITupleOperation tuple => tuple.Elements.Any(IsOuter),
            _ => place is not (IDiscardOperation or IDeclarationExpressionOperation),
        };
    }
}
