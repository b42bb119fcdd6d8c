using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Reads the penalty attributes of a problem's terms.</summary>
internal sealed class PenaltyReader(Target target)
{
    private const double DefaultMcpBeta = 3;
    private const double DefaultScadA = 3.7;

    private readonly HashSet<ITypeParameterSymbol> _unconstrained = new(SymbolEqualityComparer.Default);

    /// <summary>The clauses for type parameters that serve as penalties and that the user did not constrain.</summary>
    public IEnumerable<string> Constraints => target.Type.TypeParameters
        .Where(_unconstrained.Contains)
        .Select(parameter => $"where {parameter.Code()} : struct, Dc::IPenalty<{parameter.Code()}>");

    public static bool IsPenalty(AttributeData attribute) =>
        attribute.AttributeClass?.BaseType?.IsLibrary("TermPenaltyAttribute") == true;

    /// <summary>1/η of a built-in penalty, and infinity for one that is convex or not known until run time.</summary>
    public static double InverseModulus(AttributeData attribute) => attribute.Name() switch
    {
        "Mcp" => attribute.Stated("Beta") as double? ?? DefaultMcpBeta,
        "Scad" => (attribute.Stated("A") as double? ?? DefaultScadA) - 1,
        _ => double.PositiveInfinity,
    };

    public PenaltyModel? Read(ISymbol owner, bool isOnlyTerm)
    {
        AttributeData[] attributes = [.. owner.GetAttributes().Where(IsPenalty).OrderBy(IsSubtracted)];
        if (attributes.All(IsSubtracted))
        {
            if (attributes.Length == 0 && isOnlyTerm && target.Type.Arity == 1)
            {
                ITypeParameterSymbol parameter = target.Type.TypeParameters[0];
                return new(new([FromTypeParameter(parameter, parameter.Where())]), "public");
            }

            target.Report(Rules.NoPenalty, owner.Where(), owner.Name);
            return null;
        }

        if (attributes.Length > 2 || (attributes.Length == 2 && !IsSubtracted(attributes[1])))
        {
            AttributeData extra = attributes[IsSubtracted(attributes[1]) ? 2 : 1];
            const string Advice = "a term has one penalty, and at most one more with Subtract = true";
            target.Report(Rules.Conflict, extra.Where(), extra.Name(), Advice);
            return null;
        }

        if (attributes.Length == 2 && attributes.FirstOrDefault(ConstraintReader.IsConstraint) is { } constraint)
        {
            const string Advice = "a constraint cannot be part of a difference; give it a term of its own";
            target.Report(Rules.Conflict, constraint.Where(), constraint.Name(), Advice);
        }

        if (attributes.Length == 2
            && LibraryName(attributes[1]) is "CappedL1" or "CappedHinge" or "TrimmedL1" or "Difference"
                or "CappedSquared" or "Cauchy" or "Tukey")
        {
            target.Report(Rules.CannotSubtract, attributes[1].Where("Subtract"), LibraryName(attributes[1]));
        }

        PenaltyPart[] parts = [.. attributes.Select(Part).OfType<PenaltyPart>()];
        return parts.Length == attributes.Length
            ? new(new(parts), Exposure.Of(attributes.Select(StructOf).OfType<ITypeSymbol>(), target.Type))
            : null;
    }

    private static bool IsSubtracted(AttributeData attribute) => attribute.Stated("Subtract") is true;

    private static ITypeSymbol? StructOf(AttributeData attribute) =>
        attribute.AttributeClass!.TypeArguments.FirstOrDefault();

    private static string LibraryName(AttributeData attribute) =>
        StructOf(attribute) is { } type && type.IsIn("DcDsl") ? type.Name : attribute.Name();

    private PenaltyPart? Part(AttributeData attribute)
    {
        if (ConstraintReader.IsConstraint(attribute))
        {
            return ConstraintReader.Read(target, attribute);
        }

        if (attribute.Name() != "Penalty")
        {
            // The formula of counts is made to give the roots of their deviances.
            string type = CountReader.IsCounts(attribute) ? "ChiSquared" : attribute.Name();
            return new("Dc::" + type, AttributeArguments.Creation(attribute, type));
        }

        if (StructOf(attribute) is { } own)
        {
            return UserPenaltyReader.Read(target, attribute, own);
        }

        string name = attribute.ConstructorArguments.FirstOrDefault().Value as string ?? "";
        if (target.Type.VisibleTypeParameters().FirstOrDefault(parameter => parameter.Name == name) is { } named)
        {
            return FromTypeParameter(named, attribute.Where());
        }

        target.Report(
            Rules.PenaltyParameter, attribute.Where(), name, "name a type parameter of the class, or use [Penalty<T>]");
        return null;
    }

    private PenaltyPart FromTypeParameter(ITypeParameterSymbol parameter, Location location)
    {
        // The parts of a class that state constraints must state the same ones, so it is all of them or none.
        if (parameter.DeclaringType.Is(target.Type)
            && target.Type.Declarations().All(syntax => syntax.ConstraintClauses.Count == 0))
        {
            _unconstrained.Add(parameter);
        }
        else if (!parameter.HasValueTypeConstraint || parameter.SelfInterface("IPenalty") is null)
        {
            string advice = $"add 'where {parameter.Name} : struct, IPenalty<{parameter.Name}>'";
            target.Report(Rules.PenaltyParameter, location, parameter.Name, advice);
        }

        string name = parameter.Name;
        bool isPrefixed = name.Length > 1 && name[0] == 'T' && char.IsUpper(name[1]);
        return new(parameter.Code(), null, isPrefixed ? NameScope.Camel(name.Substring(1)) : "penalty");
    }
}
