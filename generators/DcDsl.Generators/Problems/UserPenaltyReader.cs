using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Reads <c>[Penalty&lt;T&gt;(arguments)]</c>, and matches the arguments to a constructor.</summary>
internal static class UserPenaltyReader
{
    public static PenaltyPart? Read(Target target, AttributeData attribute, ITypeSymbol penalty)
    {
        if (penalty is not INamedTypeSymbol { IsValueType: true } type || type.SelfInterface("IPenalty") is null)
        {
            const string Advice = "name a struct S that implements IScalarPenalty<S> or ISmoothPenalty<S>";
            target.Report(Rules.PenaltyParameter, attribute.Where(), penalty.Name, Advice);
            return null;
        }

        if ((type.SelfInterface("IScalarPenalty") ?? type.SelfInterface("ISmoothPenalty")) is not null
            && type.ContainingAssembly.Is(target.Type.ContainingAssembly)
            && !type.GetAttributes().Any(data => data.Name() == "DcPenalty"))
        {
            target.Report(Rules.NotLifted, attribute.Where(), type.Name);
        }

        TypedConstant[] arguments = attribute.ConstructorArguments.FirstOrDefault() switch
        {
            { Kind: TypedConstantKind.Array, IsNull: false } list => [.. list.Values],
            var other => [other],
        };
        IMethodSymbol[] declared =
            [.. type.InstanceConstructors.Where(constructor => !constructor.IsImplicitlyDeclared)];
        IMethodSymbol? match = declared
            .Where(constructor => target.CanAccess(constructor) && Accepts(target, constructor, arguments))
            .OrderBy(constructor => constructor.Parameters.Length)
            .FirstOrDefault();
        if (arguments.Length == 0)
        {
            return new(type.Code(), DefaultCreation(type, match, declared.Length > 0));
        }

        if (match is null)
        {
            string types = string.Join(", ", arguments.Select(argument => argument.Type?.ToDisplayString() ?? "null"));
            target.Report(Rules.PenaltyArguments, attribute.Where(), type.Name, types);
            return null;
        }

        return new(type.Code(), $"new {type.Code()}({string.Join(", ", arguments.Select(Literals.Of))})");
    }

    // `new T()` passes over a constructor whose parameters are all optional, and gives zeros; one argument selects it.
    private static string? DefaultCreation(INamedTypeSymbol type, IMethodSymbol? match, bool hasConstructors)
    {
        bool hasRequiredMembers = type.GetMembers().Any(
            member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });
        if ((match is null && hasConstructors) || hasRequiredMembers)
        {
            return null;
        }

        return match?.Parameters.FirstOrDefault() switch
        {
            null => $"new {type.Code()}()",
            { HasExplicitDefaultValue: true } first =>
                $"new {type.Code()}({Literals.Of(first.ExplicitDefaultValue, first.Type)})",
            _ => null,
        };
    }

    private static bool Accepts(Target target, IMethodSymbol constructor, TypedConstant[] arguments)
    {
        IParameterSymbol[] parameters = [.. constructor.Parameters];
        ITypeSymbol? repeated = parameters.LastOrDefault() is { IsParams: true, Type: IArrayTypeSymbol array }
            ? array.ElementType
            : null;
        return parameters.Skip(arguments.Length).All(parameter => parameter.IsOptional || parameter.IsParams)
            && parameters.All(parameter => parameter.RefKind is RefKind.None or RefKind.In)
            && Enumerable.Range(0, arguments.Length).All(i =>
                (i < parameters.Length && Converts(arguments[i], parameters[i].Type))
                || (i >= parameters.Length - 1 && repeated is not null && Converts(arguments[i], repeated)));

        bool Converts(TypedConstant argument, ITypeSymbol type) => argument.Kind != TypedConstantKind.Error
            && (argument.IsNull
                ? type.IsReferenceType || type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T
                : target.Compilation.HasImplicitConversion(argument.Type, type));
    }
}
