using DcDsl.Generators.Expressions;
using DcDsl.Generators.Translation;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Turns a term's method, or the formula that its map brings, into components and their derivatives.</summary>
internal sealed class FormulaReader(Target target, FormulaInputs inputs)
{
    private readonly Graph _graph = inputs.Graph;

    public static FormulaModel? Read(Target target, IMethodSymbol? method, MapModel map)
    {
        FormulaReader reader = new(target, new(target, method, map));
        return method is null ? reader.BuiltIn() : reader.Translate(method);
    }

    private FormulaModel BuiltIn()
    {
        Node entry = inputs.Unknowns[0];
        (Node z, string text) = inputs.Map.Kind switch
        {
            MapKind.Intensity =>
                (_graph.Subtract(_graph.Multiply(entry, entry), inputs.Data[0]), "ax * ax - measurements"),
            MapKind.Affine => (_graph.Subtract(entry, inputs.Data[0]), "ax - measurements"),
            _ => (entry, entry.Text),
        };
        return new FormulaWriter(inputs, [z], [[new Differentiator(_graph).Derivative(z, entry)]])
            .Write("// z = " + text);
    }

    private FormulaModel? Translate(IMethodSymbol method)
    {
        Normalisation spheres = new(inputs);
        if (new Translator(target, _graph).Translate(method, inputs.Arguments(method, spheres.StandIns))
            is not { } result)
        {
            return null;
        }

        Node[] components = [.. Flatten(result)];
        if (!Array.Exists(components, component => component.Active))
        {
            target.Report(Rules.IgnoresUnknowns, method.Where(), method.Name);
        }

        CountReader.Check(target, method, inputs, result);
        if (inputs.Map.HasCounts)
        {
            components[0] = new PoissonDeviance(_graph)
                .Residual(result, inputs.Data.Last(), isGuarded: inputs.IsForm("Deviance"), inputs.IsForm("Miss"));
        }

        Node[][] derivatives = [.. components.Select(_ => new Node[spheres.StandIns.Length])];
        for (int j = 0; j < spheres.StandIns.Length; j++)
        {
            for (int c = 0; c < components.Length; c++)
            {
                derivatives[c][j] = new Differentiator(_graph).Derivative(components[c], spheres.StandIns[j]);
                if (_graph.Count > Limits.Operations)
                {
                    string limit = $"{Literals.Of(Limits.Operations)} operations, with its derivatives";
                    target.Report(Rules.TooLarge, method.Where(), method.Name, limit, Advice.SmallerFormula);
                    return null;
                }
            }
        }

        return new FormulaWriter(inputs, spheres.Values(components), [.. derivatives.Select(spheres.Derivatives)])
            .Write(Excerpts.Comment(inputs.Map.HasCounts ? "mean" : "z", method));
    }

    private IEnumerable<Node> Flatten(Node value) => _graph.PartsOf(value)?.SelectMany(Flatten) ?? [value];
}
