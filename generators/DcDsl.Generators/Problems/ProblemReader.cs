using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Gathers a <see cref="ProblemModel"/> from a <c>[DcProblem]</c> class.</summary>
internal static class ProblemReader
{
    public static ProblemModel? Read(Target target)
    {
        INamedTypeSymbol type = target.Type;
        if (Fault(type) is { } fault)
        {
            target.Report(Rules.ProblemShape, type.Where(), type.Name, fault);
            return null;
        }

        PartialType partial = PartialType.Read(type, target.Diagnostics);
        ISymbol[] methods = [.. type.GetMembers().OfType<IMethodSymbol>().Where(StatesTerm)];
        ISymbol[] owners = StatesTerm(type) || methods.Length == 0 ? [type, .. methods] : methods;
        foreach (AttributeData attribute in methods.Prepend(type).SelectMany(owner => owner.GetAttributes()))
        {
            if (attribute.Name() != "")
            {
                AttributeArguments.Check(target, attribute);
            }
        }

        string schedule = ScheduleReader.Schedule(target, owners);
        PenaltyReader penalties = new(target);
        var stated = owners
            .Select(owner => (owner, MapReader.Read(target, owner), penalties.Read(owner, owners.Length == 1)))
            .ToList();

        // A formula is read whatever else is wrong, so that all errors show at once.
        NameScope members = type.MemberScope();
        bool hasPenaltyProperty = owners.Length == 1 && !members.IsTaken("Penalty");
        List<TermModel> terms = [];
        foreach ((ISymbol owner, MapModel? map, PenaltyModel? penalty) in stated)
        {
            var method = owner as IMethodSymbol;
            if (map is not null && FormulaReader.Read(target, method, map) is { } formula)
            {
                string stem = NameScope.Pascal(method?.Name ?? "");
                string property = members.Claim(stem + "Term");
                string kernel = members.Claim((method is null ? "Term" : stem) + "Kernel");
                terms.Add(new(owner.Name, method is not null, property, kernel, map, penalty!, formula));
            }
        }

        List<ScalarModel> scalars = ScalarReader.Read(target, methods.Cast<IMethodSymbol>(), members);
        (ISymbol, MapModel)[] mapped =
            [.. stated.Where(term => term.Item2 is not null).Select(term => (term.owner, term.Item2!))];
        List<BlockTypeModel> blocks = BlockReader.Read(target, mapped);
        return target.Diagnostics.HasErrors() ? null : new(
            partial,
            NameScope.Escape(type.Name),
            new(penalties.Constraints),
            schedule,
            ScheduleReader.Backtracking(target),
            type.GetAttributes().Any(data => data.Name() == "DcProblem" && data.Stated("PrivateConstructor") is true),
            CanOverloadSetData(type, terms) ? "SetData" : members.Claim("SetData"),
            members.Claim("SolveMany"),
            members.Claim("SearchMany"),
            hasPenaltyProperty,
            new(terms),
            new(scalars),
            new(blocks),
            new(BlockReader.Fields(mapped)));
    }

    private static bool StatesTerm(ISymbol owner) =>
        owner.GetAttributes().Any(attribute => MapReader.IsMap(attribute) || PenaltyReader.IsPenalty(attribute));

    private static string? Fault(INamedTypeSymbol type) => type switch
    {
        { TypeKind: not TypeKind.Class } or { IsRecord: true } or { IsStatic: true } =>
            "it derives from DcDsl.Problem, so make it a class that is neither a record nor static",
        { BaseType: { SpecialType: not SpecialType.System_Object } parent } when !parent.IsLibrary("Problem") =>
            $"it derives from DcDsl.Problem, so remove the base class '{parent.Name}'",
        _ when type.Declarations().Any(syntax => syntax.ParameterList is not null) =>
            "replace its primary constructor with one that calls the generated constructor by ': this(...)'",
        _ when IsReserved(type, "Backtrack") => "the name 'Backtrack' belongs to the generated line search",
        _ => null,
    };

    // Whether something other than a method, which could be overloaded, has the name.
    private static bool IsReserved(INamedTypeSymbol type, string name) =>
        type.GetMembers(name).Concat(type.TypeParameters).Append(type)
            .Any(symbol => symbol.Name == name && symbol is not IMethodSymbol);

    private static bool CanOverloadSetData(INamedTypeSymbol type, List<TermModel> terms)
    {
        string[] signature =
            [.. new Signature(terms, [], []).Data.Select(data => data.Type.Replace("Dc::", "global::DcDsl."))];
        return !IsReserved(type, "SetData") && !type.GetMembers("SetData").OfType<IMethodSymbol>().Any(
            method => method.Parameters.Select(parameter => parameter.Type.Code()).SequenceEqual(signature));
    }
}
