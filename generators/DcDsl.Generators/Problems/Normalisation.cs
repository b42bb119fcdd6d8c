using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>
/// Lets a formula see each <c>[UnitSphere]</c> struct q as u = q/‖q‖. It is differentiated by u, and the chain rule,
/// (I − uuᵀ)/‖q‖, is applied once at the end.
/// </summary>
internal sealed class Normalisation
{
    private readonly Graph _graph;
    private readonly List<(int First, int Size, Node Scale)> _spheres = [];
    private readonly Dictionary<Node, Node> _replacements = [];

    public Normalisation(FormulaInputs inputs)
    {
        (_graph, StandIns) = (inputs.Graph, [.. inputs.Unknowns]);
        int offset = 0;
        foreach (IParameterSymbol holder in inputs.Holders)
        {
            foreach ((int first, int size) in BlockReader.Spheres(holder.Type))
            {
                Add(offset + first, size);
            }

            offset += TermMethod.CountDoubles(holder.Type) ?? 0;
        }
    }

    /// <summary>What the formula reads in place of each unknown.</summary>
    public Node[] StandIns { get; }

    /// <summary>Nodes of the stand-ins, as nodes of the unknowns.</summary>
    public Node[] Values(Node[] nodes)
    {
        foreach (Node node in Node.InOrder(nodes).Where(node => !_replacements.ContainsKey(node)))
        {
            Node[] operands = [.. node.Operands.Select(operand => _replacements[operand])];
            _replacements[node] = operands.SequenceEqual(node.Operands) ? node : _graph.Make(node.Op, operands);
        }

        return [.. nodes.Select(node => _replacements[node])];
    }

    /// <summary>Derivatives by the stand-ins, as derivatives by the unknowns.</summary>
    public Node[] Derivatives(Node[] byStandIns)
    {
        Node[] slopes = Values(byStandIns), units = Values(StandIns);
        foreach ((int first, int size, Node scale) in _spheres)
        {
            int[] read = [.. Enumerable.Range(first, size).Where(j => !slopes[j].Is(0))];
            if (read.Length > 0)
            {
                Node along = read.Select(j => _graph.Multiply(units[j], slopes[j])).Aggregate(_graph.Add);
                for (int j = first; j < first + size; j++)
                {
                    slopes[j] = _graph.Multiply(scale, _graph.Subtract(slopes[j], _graph.Multiply(along, units[j])));
                }
            }
        }

        return slopes;
    }

    private void Add(int first, int size)
    {
        Node squares = StandIns.Skip(first).Take(size).Select(q => _graph.Multiply(q, q)).Aggregate(_graph.Add);
        Node scale = _graph.Reciprocal(_graph.Make(Op.Sqrt, squares));
        _spheres.Add((first, size, scale));
        for (int j = first; j < first + size; j++)
        {
            Node unknown = StandIns[j];
            StandIns[j] = _graph.Input("unit " + unknown.Text, unknown.Varies, active: true);
            _replacements[StandIns[j]] = _graph.Multiply(unknown, scale);
        }
    }
}
