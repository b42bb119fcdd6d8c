using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Gathers the <c>[Scalar]</c> parameters of a problem's terms. Those of one name are one number.</summary>
internal static class ScalarReader
{
    private static readonly string[] BaseClasses = ["DcDsl.Problem", "System.Object"];

    public static List<ScalarModel> Read(Target target, IEnumerable<IMethodSymbol> methods, NameScope members)
    {
        // A property must not hide a member of the base class, nor take the name of one that is generated.
        IEnumerable<string> inherited = BaseClasses
            .SelectMany(name => target.Compilation.GetTypeByMetadataName(name)?.GetMembers() ?? [])
            .Where(member => member.DeclaredAccessibility is not (Accessibility.Private or Accessibility.Internal))
            .Select(member => member.Name);
        NameScope names = members.With([.. inherited, "Penalty", "SetData"]);

        List<ScalarModel> scalars = [];
        foreach (IGrouping<string, IParameterSymbol> uses in methods
            .SelectMany(method => method.Parameters.Where(TermMethod.IsScalar))
            .GroupBy(parameter => parameter.Name))
        {
            ITypeSymbol type = uses.First().Type;
            string? fallback = uses.Select(DefaultOf).FirstOrDefault(value => value is not null);
            foreach (IParameterSymbol use in uses)
            {
                if (!use.Type.Is(type) || (DefaultOf(use) ?? fallback) != fallback)
                {
                    string advice = $"the scalars named '{use.Name}' are one, so give them one type and one default";
                    target.Report(Rules.TermSignature, use.Where(), use.ContainingSymbol.Name, advice);
                }
            }

            scalars.Add(new(uses.Key, type.Code(), fallback, names.Claim(NameScope.Pascal(uses.Key))));
        }

        return scalars;
    }

    private static string? DefaultOf(IParameterSymbol parameter) =>
        parameter.HasExplicitDefaultValue ? Literals.Of(parameter.ExplicitDefaultValue, parameter.Type) : null;
}
