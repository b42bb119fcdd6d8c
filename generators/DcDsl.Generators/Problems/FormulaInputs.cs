using DcDsl.Generators.Expressions;
using DcDsl.Generators.Lanes;
using DcDsl.Generators.Translation;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>What a formula reads, as nodes of its graph: unknowns, row data and scalars.</summary>
internal sealed class FormulaInputs
{
    private readonly Node[] _scalars;
    private readonly Dictionary<Node, string> _forms = [];

    public FormulaInputs(Target target, IMethodSymbol? method, MapModel map)
    {
        Map = map;
        Names = new(LoopWriter.Variables.Concat(target.Type.VisibleTypeParameters().Select(type => type.Name)));
        Dialect = new(Names.Claim("TV"));
        Holders = method is null ? [] : [.. TermMethod.Unknowns(method, map)];
        ILookup<bool, IParameterSymbol> byScalar =
            (method?.Parameters.Where(parameter => !Holders.Any(parameter.Is)) ?? []).ToLookup(TermMethod.IsScalar);
        Columns = map.HasFormula
            ? [new("measurements", Names.Claim("measurements"), Node.Number)]
            : [.. byScalar[false].SelectMany(ColumnsOf)];
        Columns = map.HasCounts
            ? [.. Columns, new(CountReader.Column, Names.Claim(CountReader.Column), Node.Number)]
            : Columns;
        ScalarNames = [.. byScalar[true].Select(scalar => scalar.Name)];
        Slots = map.Kind == MapKind.Block ? [.. Holders.Select(Slot)] : [];
        IEnumerable<string> unknowns = map.Kind switch
        {
            MapKind.Block => Slots.SelectMany(slot => slot.Fields),
            MapKind.Curve => Enumerable.Range(0, map.Size!.Value).Select(_ => Names.Next("p")),
            _ when map.IsComplex => [Names.Claim(Holders[0].Name + "Real"), Names.Claim(Holders[0].Name + "Imaginary")],
            _ => [Names.Claim(method?.Parameters[0].Name ?? (map.HasMatrix ? "ax" : "entry"))],
        };
        Unknowns = [.. unknowns.Select(name => Graph.Input(name, varies: map.Kind != MapKind.Curve, active: true))];
        Data = [.. Columns.Select(column => Graph.Input(column.Variable, varies: true, active: false))];
        _scalars = [.. ScalarNames.Select(name => Graph.Input(Names.Claim(name), varies: false, active: false))];
    }

    public Graph Graph { get; } = new();

    public MapModel Map { get; }

    public NameScope Names { get; }

    public LaneDialect Dialect { get; }

    /// <summary>The parameters that stand for the unknowns.</summary>
    public IParameterSymbol[] Holders { get; }

    public Node[] Unknowns { get; }

    public BlockSlot[] Slots { get; }

    public DataColumn[] Columns { get; }

    public Node[] Data { get; }

    public string[] ScalarNames { get; }

    /// <summary>The arguments of the method, given what stands for each unknown.</summary>
    public List<Node> Arguments(IMethodSymbol method, Node[] standIns)
    {
        Queue<Node> unknowns = new(standIns), data = new(Data), scalars = new(_scalars);
        return [.. method.Parameters.Select(one => Holders.Any(one.Is) ? Held(one) : Given(one))];

        Node Held(IParameterSymbol parameter) =>
            Layout.Assemble(Graph, parameter.Type, _ => unknowns.Dequeue()) ?? Graph.Make(Op.Group, standIns);

        // The runtime keeps a bool as 1 or 0.
        Node Given(IParameterSymbol parameter)
        {
            Node input = (parameter.IsScalar() ? scalars : data).Dequeue();
            return parameter.Type.IsBool() ? Graph.Make(Op.Less, Graph.Constant(0), input)
                : parameter.Type.IsComplex() ? Graph.Make(Op.Group, input, data.Dequeue())
                : input;
        }
    }

    /// <summary>Whether the runtime asks a term of counts for a member of its <c>CountForm</c>.</summary>
    public Node IsForm(string form)
    {
        Node input = Graph.Input(Names.Claim("is" + form), varies: false, active: false);
        _forms[input] = form;
        return Graph.Make(Op.Less, Graph.Constant(0), input);
    }

    /// <summary>Code that reads an input which all rows share.</summary>
    public string Source(Node input) =>
        _forms.TryGetValue(input, out string? form) ? $"(sweep.CountForm == CS::CountForm.{form} ? 1.0 : 0.0)"
        : Array.IndexOf(_scalars, input) is >= 0 and var index ? $"sweep.Scalar({Literals.Of(index)})"
        : $"sweep.Parameter({Literals.Of(Array.IndexOf(Unknowns, input))})";

    private DataColumn[] ColumnsOf(IParameterSymbol data) => data.Type.IsComplex()
        ?
        [
            new(data.Name, Names.Claim(data.Name + "Real"), DataColumn.Complex),
            new(data.Name, Names.Claim(data.Name + "Imaginary"), DataColumn.Complex) { IsImaginary = true },
        ]
        : [new(data.Name, Names.Claim(data.Name), data.Type.Code())];

    private BlockSlot Slot(IParameterSymbol parameter) => new(
        parameter.Name,
        Names.Claim(parameter.Name),
        parameter.Type.Code(),
        new([.. Layout.Leaves(parameter.Type)!.Select(_ => Names.Next(parameter.Name))]));
}
