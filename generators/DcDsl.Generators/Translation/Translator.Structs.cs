using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

// Tuples and structs of numbers, which are groups of their fields.
internal sealed partial class Translator
{
    private bool IsStructOfNumbers(ITypeSymbol type) =>
        !type.IsPlain() && Layout.Leaves(_frame.Types.Apply(type)) is not null;

    // A value whose numbers are all the same, and whose bools are false.
    private Node? Filled(ITypeSymbol type, double number) => Layout.Assemble(
        graph, _frame.Types.Apply(type), leaf => leaf.Type.IsBool() ? graph.Constant(false) : graph.Constant(number));

    // Lets quoted code of a struct's type be taken apart, if generated code can read all of its fields.
    private Node Open(Node quoted, ITypeSymbol type)
    {
        if (!type.IsPlain() && Layout.Leaves(type) is { } leaves
            && leaves.SelectMany(leaf => leaf.Path).All(step => Layout.ReaderOf(step) is { } name && IsVisible(name)))
        {
            graph.Open(quoted, Layout.Assemble(graph, type, leaf => Number("{0}" + leaf.Code, leaf.Type, quoted))!);
        }

        return quoted;
    }

    private Node Number(string code, ITypeSymbol type, params Node[] operands) =>
        graph.Quoted(type.IsInt() ? $"(double){code}" : code, type.IsBool() ? Node.Mask : Node.Number, operands);

    private IReadOnlyList<Node> Fields(IOperation use, Node value) =>
        graph.PartsOf(value) ?? throw RefusalException.Unsupported(use, Advice.Structs, value);

    private Node ReadMember(IMemberReferenceOperation reference, Func<Node> owner)
    {
        ISymbol member = reference.Member;
        if (member.Name is "Length" or "IsEmpty" && reference.Instance?.Type.ElementType() is not null
            && !member.ContainingType.IsExtension)
        {
            int length = Elements(reference, owner()).Count;
            return member.Name == "Length" ? graph.Constant(length) : graph.Constant(length == 0);
        }

        return (member.ContainingType.IsTupleType || IsStructOfNumbers(member.ContainingType))
            && member is not IPropertySymbol { IsIndexer: true }
                ? ReadMember(reference, member, owner())
                : throw Unreadable(reference);
    }

    private Node ReadMember(IOperation use, ISymbol member, Node owner) =>
        Layout.SlotToRead(member) is { } slot ? Fields(use, owner)[slot]
        : member is IPropertySymbol { GetMethod: { } getter } ? CallMember(use, getter, owner)
        : throw RefusalException.Unsupported(use, Advice.For(use), owner);

    private List<(Node Value, ITypeSymbol Type)> Components(IOperation use, Node value, ITypeSymbol? type, int count) =>
        Layout.Positions(type, count) is { } members
            ? [.. members.Select(member => (ReadMember(use, member.Symbol, value), member.Type))]
            : throw RefusalException.Unsupported(
                use, "read the members one by one, or deconstruct a tuple or a positional record struct", value);

    private Node Create(IObjectCreationOperation creation)
    {
        if (creation is not { Constructor: { } constructor, Type: { } type } || Filled(type, 0) is not { } value)
        {
            throw RefusalException.Unsupported(creation, Advice.For(creation));
        }

        if (Layout.IsPositional(constructor) || (type.IsComplex() && constructor.Parameters.Length == 2))
        {
            value = graph.Make(Op.Group, Operands(null, creation.Arguments, out _));
        }
        else if (!constructor.IsImplicitlyDeclared || !constructor.Parameters.IsEmpty)
        {
            Survey(creation.Arguments);
            throw RefusalException.Unsupported(creation, Advice.Constructors);
        }

        return Initialize(value, creation.Initializer);
    }

    private Node Initialize(Node value, IObjectOrCollectionInitializerOperation? initializer)
    {
        foreach (IOperation entry in initializer?.Initializers ?? [])
        {
            value = Attempt(() => entry is ISimpleAssignmentOperation { Target: IMemberReferenceOperation member } set
                ? Replace(value, member, Evaluate(set.Value))
                : throw RefusalException.Unsupported(entry, "give each member its whole value, as in 'A = new(1, 2)'"));
        }

        return value;
    }

    private Node Replace(Node owner, IMemberReferenceOperation member, Node value)
    {
        int slot = Layout.SlotToWrite(member.Member)
            ?? throw RefusalException.Unsupported(member, "set a field, or a property whose setter has no body", owner);
        return graph.Make(Op.Group, [.. Fields(member, owner).Select((old, i) => i == slot ? value : old)]);
    }
}
