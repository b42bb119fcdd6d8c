using System.Reflection;
using System.Reflection.Metadata.Ecma335;
using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DcDsl.Generators.Translation;

/// <summary>One double, int or bool of a value, and the fields that lead to it.</summary>
internal sealed record Leaf(ITypeSymbol Type, ISymbol[] Path)
{
    /// <summary>What reads it from the value, such as <c>.Left.Height</c>.</summary>
    public string Code => string.Concat(Path.Select(step => "." + NameScope.Escape(Layout.ReaderOf(step)!.Name)));
}

/// <summary>How a tuple or a struct is made of numbers: its fields, in the order of their declaration.</summary>
internal static class Layout
{
    // Half-typed code can hold a struct that contains itself.
    private const int DeepestNesting = 8;

    /// <summary>The numbers of a type in order, or null if it holds anything else.</summary>
    public static List<Leaf>? Leaves(ITypeSymbol type)
    {
        List<Leaf> leaves = [];
        return Gather(type, []) ? leaves : null;

        bool Gather(ITypeSymbol part, ISymbol[] path)
        {
            if (part.IsPlain())
            {
                leaves.Add(new(part, path));
                return true;
            }

            return path.Length < DeepestNesting && PartsOf(part) is { Length: > 0 } parts
                && parts.All(inner => Gather(inner.Type, [.. path, inner.Symbol]));
        }
    }

    /// <summary>What a user calls each number of a type that is made of them.</summary>
    public static IEnumerable<string> Names(ITypeSymbol type) => PartsOf(type).SelectMany((part, k) =>
    {
        string name = type is INamedTypeSymbol { IsTupleType: true } tuple
            ? tuple.TupleElements[k].Name
            : (ReaderOf(part.Symbol) ?? part.Symbol).Name.TrimStart('<').Split('>')[0];
        return part.Type.IsPlain() ? [name] : Names(part.Type).Select(inner => $"{name}.{inner}");
    });

    /// <summary>A value of the type with a node for each number, or null if it is not made of numbers.</summary>
    public static Node? Assemble(Graph graph, ITypeSymbol type, Func<Leaf, Node> make)
    {
        return Leaves(type) is { } leaves ? Build(type, new(leaves.Select(make))) : null;

        Node Build(ITypeSymbol part, Queue<Node> numbers) => part.IsPlain()
            ? numbers.Dequeue()
            : graph.Make(Op.Group, [.. PartsOf(part).Select(inner => Build(inner.Type, numbers))]);
    }

    public static int? SlotToRead(ISymbol member) =>
        member is IPropertySymbol property && !IsAutomatic(property.GetMethod) ? null : SlotOf(member);

    public static int? SlotToWrite(ISymbol member) =>
        member is IPropertySymbol property && !IsAutomatic(property.SetMethod) ? null : SlotOf(member);

    /// <summary>The field itself, or the property that does nothing but give it.</summary>
    public static ISymbol? ReaderOf(ISymbol field) => field.CanBeReferencedByName
        ? field
        : field.ContainingType.GetMembers().OfType<IPropertySymbol>()
            .FirstOrDefault(property => BackingName(property) == field.Name && IsAutomatic(property.GetMethod));

    /// <summary>Whether the compiler wrote the method: an accessor with no body, or a member of a record.</summary>
    public static bool IsAutomatic(IMethodSymbol? method) => method is { IsAbstract: false, IsExtern: false }
        && (method.IsImplicitlyDeclared
            || method.GetAttributes().Any(data => data.AttributeClass?.Name == "CompilerGeneratedAttribute")
            || SyntaxOf(method.Implementation())
                is ParameterSyntax or AccessorDeclarationSyntax { Body: null, ExpressionBody: null });

    /// <summary>Whether a constructor is a record's own, and does nothing but store each argument in turn.</summary>
    public static bool IsPositional(IMethodSymbol constructor) =>
        SyntaxOf(constructor) is RecordDeclarationSyntax
        && FieldsOf(constructor.ContainingType).Select(field => SyntaxOf(field.AssociatedSymbol))
            .SequenceEqual(constructor.Parameters.Select(SyntaxOf));

    /// <summary>The members that a deconstruction reads, or null if it runs code of the user's.</summary>
    public static (ISymbol Symbol, ITypeSymbol Type)[]? Positions(ITypeSymbol? type, int count)
    {
        if (type is not INamedTypeSymbol { IsValueType: true } named)
        {
            return null;
        }

        if (named.IsTupleType)
        {
            return named.TupleElements.Length == count ? [.. named.TupleElements.Select(Position)] : null;
        }

        IMethodSymbol[] methods =
            [.. named.GetMembers("Deconstruct").OfType<IMethodSymbol>().Where(one => one.Parameters.Length == count)];
        return methods.Length == 1 && IsAutomatic(methods[0])
            && methods[0].Parameters.All(parameter => named.GetMembers(parameter.Name).Length == 1)
                ? [.. methods[0].Parameters.Select(parameter => (named.GetMembers(parameter.Name)[0], parameter.Type))]
                : null;

        static (ISymbol, ITypeSymbol) Position(IFieldSymbol element) => (element, element.Type);
    }

    // A reference assembly hides the fields of Complex, so its two properties stand for them.
    private static (ISymbol Symbol, ITypeSymbol Type)[] PartsOf(ITypeSymbol type) => type.IsComplex()
        ? [.. type.GetMembers("Real").Concat(type.GetMembers("Imaginary")).OfType<IPropertySymbol>()
            .Select(part => (part, part.Type))]
        : [.. FieldsOf(type).Select(field => (field, field.Type))];

    // None for a type whose fields are not simply its values: a nullable, an inline array, or a union.
    private static IFieldSymbol[] FieldsOf(ITypeSymbol type)
    {
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None } named
            || named.OriginalDefinition.SpecialType != SpecialType.None || named.IsRefLikeType
            || IsImportedUnion(named.OriginalDefinition))
        {
            return [];
        }

        IFieldSymbol[] fields = named.IsTupleType
            ? [.. named.TupleElements.Select(element => element.CorrespondingTupleField ?? element)]
            : [.. named.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
        return fields.Append<ISymbol>(named).SelectMany(symbol => symbol.GetAttributes())
            .Any(data => data.AttributeClass?.Name is "FieldOffsetAttribute" or "InlineArrayAttribute")
                ? []
                : fields;
    }

    // Compiled code keeps the offsets of fields in its tables, not as attributes.
    private static bool IsImportedUnion(INamedTypeSymbol type) =>
        type.MetadataToken != 0 && type.ContainingModule.GetMetadata()?.GetMetadataReader() is { } reader
        && reader.GetTypeDefinition(MetadataTokens.TypeDefinitionHandle(type.MetadataToken)).Attributes
            .HasFlag(TypeAttributes.ExplicitLayout);

    private static int? SlotOf(ISymbol member)
    {
        string name =
            member is IFieldSymbol field ? (field.CorrespondingTupleField ?? field).Name : BackingName(member);
        return Array.FindIndex(FieldsOf(member.ContainingType), slot => slot.Name == name) is >= 0 and var index
            ? index
            : null;
    }

    // Another assembly's property is tied to its field by this name alone.
    private static string BackingName(ISymbol property) => $"<{property.Name}>k__BackingField";

    private static SyntaxNode? SyntaxOf(ISymbol? symbol) =>
        symbol?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
}
