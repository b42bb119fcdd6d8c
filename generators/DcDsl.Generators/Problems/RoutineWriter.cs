using DcDsl.Generators.Expressions;
using DcDsl.Generators.Lanes;

namespace DcDsl.Generators.Problems;

/// <summary>Writes one method on lanes that gives z and further numbers, and how a loop calls it.</summary>
internal sealed class RoutineWriter(FormulaInputs inputs)
{
    private readonly List<(string Variable, Node Value)> _outputs = [];
    private readonly List<string> _columns = [], _stores = [];
    private readonly string _lanes = inputs.Dialect.Type;

    public NameScope Names { get; } = inputs.Names.Copy();

    /// <summary>Has the method give one more number, unless it does already. Returns its variable.</summary>
    public string Output(Node value, string? variable = null)
    {
        if (!_outputs.Exists(output => output.Value == value))
        {
            _outputs.Add((variable ?? Names.Next("d"), value));
        }

        return _outputs.Find(output => output.Value == value).Variable;
    }

    /// <summary>Declares a column before the loop. Returns its variable.</summary>
    public string Column(string prefix, string source)
    {
        string variable = Names.Next(prefix);
        _columns.Add($"{variable} = {source}");
        return variable;
    }

    /// <summary>Adds a statement after the call.</summary>
    public void Then(string statement) => _stores.Add(statement);

    public FormulaRoutine Write(string name, Node z)
    {
        Node[] results =
            Lowering.Lower(inputs.Graph, [z, .. _outputs.Select(output => output.Value)], reciprocals: false);
        List<Node> hoisted = ScalarCode.Hoisted(results);
        ScalarCode scalars = new(hoisted, Names);
        List<string> setup =
        [
            .. LoopWriter.Declare(_columns),
            .. Node.InOrder(hoisted).Where(node => node.Op == Op.Input)
                .Select(node => $"double {node.Text} = {inputs.Source(node)};"),
            .. scalars.Statements,
        ];

        Dictionary<Node, LaneSource> sources = [];
        bool isInlined = LaneMethod.IsInlined(results);
        List<string> parameters = [], arguments = [];
        Node[] varying = [.. inputs.Unknowns.Where(unknown => unknown.Varies), .. inputs.Data];
        foreach (Node node in hoisted.Concat(varying))
        {
            string variable = node.Op == Op.Input ? node.Text : Names.Next("c");
            if (node.Op != Op.Input)
            {
                setup.Add($"double {variable} = {scalars.ValueOf(node)};");
            }

            sources[node] = node.Varies
                ? inputs.Dialect.Register(variable)
                : new("double", variable, inputs.Dialect.Broadcast(variable));
            parameters.Add(isInlined ? sources[node].Parameter : sources[node].ReferenceParameter);
            arguments.Add(inputs.Data.Contains(node) ? $"{variable}.Load<{_lanes}>(i)" : variable);
        }

        string[] declarations = [.. _outputs.Select(output => $"out {_lanes} {output.Variable}")];
        string header = CodeWriter.Call($"private static {_lanes} {name}<{_lanes}>", [.. parameters, .. declarations]);
        string definition = new LaneMethod(inputs.Dialect, Names, sources).Write(
            $"{header}\n    {inputs.Dialect.Constraint}",
            [.. _outputs.Select((output, i) => ($"{output.Variable} =", results[i + 1])), ("return", results[0])],
            () => Names.Next(name + "Part"));

        // With no row data, no argument of a curve is a register to infer the type from.
        string callee = varying.Length == 0 ? $"{name}<{_lanes}>" : name;
        return new(new(setup), CodeWriter.Call(callee, [.. arguments, .. declarations]), new(_stores), definition);
    }
}
