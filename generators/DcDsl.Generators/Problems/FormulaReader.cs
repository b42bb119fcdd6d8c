using DcDsl.Generators.Expressions;
using DcDsl.Generators.Lanes;
using DcDsl.Generators.Translation;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Turns a term's method, or the formula that its map brings, into methods on lanes.</summary>
internal sealed class FormulaReader
{
    private readonly Graph _graph = new();
    private readonly NameScope _names;
    private readonly LaneDialect _dialect;
    private readonly bool _isCurve;
    private readonly Node[] _unknowns;
    private readonly DataColumn[] _columns;
    private readonly Node[] _data;
    private readonly string[] _scalarNames;
    private readonly Node[] _scalars;

    private FormulaReader(Target target, IMethodSymbol? method, MapModel map)
    {
        _names = new(LoopWriter.Variables.Concat(target.Type.VisibleTypeParameters().Select(type => type.Name)));
        _dialect = new(_names.Claim("TV"));
        _isCurve = map.Kind == MapKind.Curve;
        ILookup<bool, IParameterSymbol> byScalar = (method?.Parameters.Skip(1) ?? []).ToLookup(TermMethod.IsScalar);
        _columns = map.HasFormula
            ? [new("measurements", _names.Claim("measurements"), Node.Number)]
            : [.. byScalar[false].Select(data => new DataColumn(data.Name, _names.Claim(data.Name), data.Type.Code()))];
        _scalarNames = [.. byScalar[true].Select(scalar => scalar.Name)];
        IEnumerable<string> unknowns = _isCurve
            ? Enumerable.Range(0, map.Size!.Value).Select(_ => _names.Next("p"))
            : [_names.Claim(method?.Parameters[0].Name ?? (map.HasMatrix ? "ax" : "entry"))];
        _unknowns = [.. unknowns.Select(name => _graph.Input(name, varies: !_isCurve, active: true))];
        _data = [.. _columns.Select(column => _graph.Input(column.Variable, varies: true, active: false))];
        _scalars = [.. _scalarNames.Select(name => _graph.Input(_names.Claim(name), varies: false, active: false))];
    }

    private Node Entry => _unknowns[0];

    public static FormulaModel? Read(Target target, IMethodSymbol? method, MapModel map)
    {
        FormulaReader reader = new(target, method, map);
        return method is null ? reader.BuiltIn(map.Kind) : reader.Translate(target, method);
    }

    private FormulaModel BuiltIn(MapKind kind)
    {
        (Node z, string text) = kind switch
        {
            MapKind.Intensity => (_graph.Subtract(_graph.Multiply(Entry, Entry), _data[0]), "ax * ax - measurements"),
            MapKind.Affine => (_graph.Subtract(Entry, _data[0]), "ax - measurements"),
            _ => (Entry, Entry.Text),
        };
        return Describe("// z = " + text, z, [new Differentiator(_graph).Derivative(z, Entry)]);
    }

    private FormulaModel? Translate(Target target, IMethodSymbol method)
    {
        if (new Translator(target, _graph).Translate(method, Arguments(method)) is not { } z)
        {
            return null;
        }

        if (!z.Active)
        {
            target.Report(Rules.IgnoresUnknowns, method.Where(), method.Name);
        }

        List<Node> derivatives = [];
        foreach (Node unknown in _unknowns)
        {
            derivatives.Add(new Differentiator(_graph).Derivative(z, unknown));
            if (_graph.Count > Limits.Operations)
            {
                string limit = $"{Literals.Of(Limits.Operations)} operations, with its derivatives";
                target.Report(Rules.TooLarge, method.Where(), method.Name, limit, Advice.SmallerFormula);
                return null;
            }
        }

        return Describe(Excerpts.Comment("z", method), z, derivatives);
    }

    private List<Node> Arguments(IMethodSymbol method)
    {
        Queue<Node> unknowns = new(_unknowns), data = new(_data), scalars = new(_scalars);
        List<Node> arguments =
        [
            Layout.Assemble(_graph, method.Parameters[0].Type, _ => unknowns.Dequeue())
                ?? _graph.Make(Op.Group, _unknowns),
        ];
        foreach (IParameterSymbol parameter in method.Parameters.Skip(1))
        {
            // The runtime keeps a bool as 1 or 0.
            Node input = (parameter.IsScalar() ? scalars : data).Dequeue();
            arguments.Add(parameter.Type.IsBool() ? _graph.Make(Op.Less, _graph.Constant(0), input) : input);
        }

        return arguments;
    }

    private string Source(Node input) => Array.IndexOf(_scalars, input) is >= 0 and var index
        ? $"sweep.Scalar({Literals.Of(index)})"
        : $"sweep.Parameter({Literals.Of(Array.IndexOf(_unknowns, input))})";

    private FormulaModel Describe(string comment, Node z, List<Node> derivatives)
    {
        Shape shape = ShapeOf(z, derivatives);
        return new(
            shape,
            comment,
            _dialect.Type,
            Entry.Text,
            new(_columns),
            new(_scalarNames),
            shape == Shape.Identity ? new(new([]), Entry.Text, new([]), "") : Routine("Formula", z, []),
            shape is Shape.Identity or Shape.Shifted ? null : Routine("FormulaAndDerivative", z, derivatives));
    }

    private Shape ShapeOf(Node z, List<Node> derivatives)
    {
        // A step function has derivative 0, and is not affine for that.
        bool isAffine = !derivatives.Exists(node => node.Active) && !Node.InOrder([z]).Exists(node => node.IsKink);
        return _isCurve ? (isAffine ? Shape.Affine : Shape.General)
            : z == Entry ? Shape.Identity
            : isAffine ? (derivatives[0].Is(1) ? Shape.Shifted : Shape.Affine)
            : z.Op == Op.Subtract && z[0] == _graph.Multiply(Entry, Entry) && !z[1].Active ? Shape.Intensity
            : Shape.General;
    }

    private FormulaRoutine Routine(string name, Node z, List<Node> derivatives)
    {
        NameScope names = _names.Copy();
        Node[] results = Lowering.Lower(_graph, [z, .. derivatives], reciprocals: false);
        List<Node> hoisted = ScalarCode.Hoisted(results);
        ScalarCode scalars = new(hoisted, names);
        List<string> setup =
        [
            .. Node.InOrder(hoisted).Where(node => node.Op == Op.Input)
                .Select(node => $"double {node.Text} = {Source(node)};"),
            .. scalars.Statements,
        ];

        Dictionary<Node, LaneSource> sources = [];
        bool isInlined = LaneMethod.IsInlined(results);
        List<string> parameters = [], arguments = [];
        foreach (Node node in hoisted.Concat(_isCurve ? _data : [Entry, .. _data]))
        {
            string variable = node.Op == Op.Input ? node.Text : names.Next("c");
            if (node.Op != Op.Input)
            {
                setup.Add($"double {variable} = {scalars.ValueOf(node)};");
            }

            sources[node] =
                node.Varies ? _dialect.Register(variable) : new("double", variable, _dialect.Broadcast(variable));
            parameters.Add(isInlined ? sources[node].Parameter : sources[node].ReferenceParameter);
            arguments.Add(_data.Contains(node) ? $"{variable}.Load<{_dialect.Type}>(i)" : variable);
        }

        (string Variable, string Column)[] outputs =
            [.. derivatives.Select(_ => _isCurve ? (names.Next("d"), names.Next("jacobian")) : ("derivative", ""))];
        string[] declarations = [.. outputs.Select(output => $"out {_dialect.Type} {output.Variable}")];
        string header = CodeWriter.Call(
            $"private static {_dialect.Type} {name}<{_dialect.Type}>", [.. parameters, .. declarations]);
        string definition = new LaneMethod(_dialect, names, sources).Write(
            $"{header}\n    {_dialect.Constraint}",
            [.. outputs.Select((output, i) => ($"{output.Variable} =", results[i + 1])), ("return", results[0])],
            () => names.Next(name + "Part"));

        // With no row data, no argument of a curve is a register to infer the type from.
        string callee = _isCurve && _data.Length == 0 ? $"{name}<{_dialect.Type}>" : name;
        return new(new(setup), CodeWriter.Call(callee, [.. arguments, .. declarations]), new(outputs), definition);
    }
}
