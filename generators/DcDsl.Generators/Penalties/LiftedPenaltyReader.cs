using DcDsl.Generators.Expressions;
using DcDsl.Generators.Lanes;
using DcDsl.Generators.Translation;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Penalties;

/// <summary>Translates the scalar methods of a <c>[DcPenalty]</c> struct, and differentiates them.</summary>
internal sealed class LiftedPenaltyReader
{
    private readonly Target _target;
    private readonly Graph _graph = new();
    private readonly Quoter _quoter;
    private readonly NameScope _members;
    private readonly NameScope _locals;
    private readonly Node _z;
    private readonly Node _smoothing;

    private LiftedPenaltyReader(Target target)
    {
        _target = target;
        _quoter = new(target, _graph);
        _members = target.Type.MemberScope();

        // Hoisted code mentions members and primary-constructor parameters, which no variable may hide.
        _locals = new(
            target.Type.GetMembers()
                .Concat(target.Type.InstanceConstructors.SelectMany(constructor => constructor.Parameters))
                .Concat(target.Type.VisibleTypeParameters())
                .Select(symbol => symbol.Name));
        _z = _graph.Input("z", varies: true, active: true);
        _smoothing = _graph.Input(_locals.Claim("smoothing"), varies: false, active: false);
    }

    public static LiftedPenalty? Read(Target target)
    {
        INamedTypeSymbol type = target.Type;
        PartialType partial = PartialType.Read(type, target.Diagnostics);
        INamedTypeSymbol? scalar = type.SelfInterface("IScalarPenalty"), smooth = type.SelfInterface("ISmoothPenalty");
        if (!type.IsValueType || (scalar is null) == (smooth is null))
        {
            string name = type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
            string advice = $"make it a struct that implements either IScalarPenalty<{name}> or ISmoothPenalty<{name}>";
            target.Report(Rules.PenaltyShape, type.Where(), type.Name, advice);
            return null;
        }

        LiftedPenaltyReader reader = new(target);
        Routine[]? routines = scalar is not null ? reader.Nonsmooth(scalar) : reader.Smooth(smooth!);
        return routines is null ? null : reader.Describe(partial, routines);
    }

    private Routine[]? Nonsmooth(INamedTypeSymbol contract) =>
        (Translate(contract, "Value", "Value"), Translate(contract, "Prox", "Prox")) is ({ } value, { } prox)
            ? [value, Derivative("Slope", value, oneSided: false), prox, Derivative("ProxSlope", prox, oneSided: true)]
            : null;

    private Routine[]? Smooth(INamedTypeSymbol contract) =>
        (Translate(contract, "Value", "Value"), Translate(contract, "Derivative", "Slope")) is ({ } value, { } slope)
            ? [value, slope, Derivative("Curvature", slope, oneSided: true)]
            : null;

    private Routine? Translate(INamedTypeSymbol contract, string member, string name)
    {
        ISymbol? declared = contract.GetMembers(member).FirstOrDefault();
        if (declared is null || _target.Type.FindImplementationForInterfaceMember(declared) is not IMethodSymbol method)
        {
            _target.Report(Rules.PenaltyShape, _target.Type.Where(), _target.Type.Name, $"implement {member}");
            return null;
        }

        Node? result = new Translator(_target, _graph, _quoter).Translate(method, [_z, _smoothing]);
        return result is null ? null : new(name, Excerpts.Comment(name, method), result);
    }

    private Routine Derivative(string name, Routine of, bool oneSided) => new(
        name,
        $"// The derivative of {of.Name} with respect to z.",
        new Differentiator(_graph, oneSided).Derivative(of.Result, _z));

    private LiftedPenalty Describe(PartialType partial, Routine[] routines)
    {
        Node[] results = Lowering.Lower(_graph, [.. routines.Select(routine => routine.Result)], reciprocals: true);
        List<Node> hoisted = ScalarCode.Hoisted(results);
        string self = _target.Type.Code(), hoistName = _members.Claim("HoistConstants");
        string column = _locals.Claim("constants");
        ScalarCode scalars = new(hoisted, _locals);
        IEnumerable<string> stores =
            hoisted.Select((node, i) => $"{column}[{Literals.Of(i)}] = {scalars.ValueOf(node)};");

        LaneDialect dialect = new(_members.Claim("TV"), NativeMinMax: true);
        Dictionary<Node, LaneSource> sources = new() { [_z] = dialect.Register("z") };
        for (int i = 0; i < hoisted.Count; i++)
        {
            sources[hoisted[i]] =
                new("CS::Column", "constants", $"constants.Broadcast<{dialect.Type}>({Literals.Of(i)})");
        }

        IEnumerable<string> methods = routines.Select((routine, i) =>
        {
            string header = $"static {dialect.Type} CS::ILiftedPenalty<{self}>.{routine.Name}Lanes<{dialect.Type}>(\n"
                + $"    in {self} penalty, CS::Column constants, {dialect.Type} z)";
            return routine.Comment + "\n" + new LaneMethod(dialect, new([]), sources)
                .Write(header, [("return", results[i])], () => _members.Next(routine.Name + "Part"));
        });

        // A readonly method would warn of a hidden copy at each member of the struct that is not readonly.
        string modifiers = _target.Type.IsReadOnly ? "private readonly" : "private";
        return new(
            partial,
            self,
            new(_quoter.Imports),
            hoisted.Count,
            hoistName,
            $"{modifiers} void {hoistName}(double {_smoothing.Text}, CS::Column {column})",
            new(scalars.Statements.Concat(stores)),
            new(methods));
    }

    private sealed record Routine(string Name, string Comment, Node Result);
}
