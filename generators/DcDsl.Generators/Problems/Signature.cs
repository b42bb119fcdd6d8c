namespace DcDsl.Generators.Problems;

/// <summary>What an argument of the constructor is for.</summary>
internal enum Role
{
    Unknowns,
    Count,
    Operator,
    Size,
    Index,
    Column,
    Penalty,
    Scalar,
    Intercept,
}

/// <summary>An argument of the constructor. It belongs to one term, or to none.</summary>
internal sealed record Argument(Role Role, TermModel? Term, string Type, string Name, string Summary)
{
    /// <summary>The value of an optional argument, as code.</summary>
    public string? Default { get; init; }

    /// <summary>The scalar that it sets, if any.</summary>
    public ScalarModel? Scalar { get; init; }

    /// <summary>Whether it is a column that the runtime keeps as two.</summary>
    public bool IsComplex => Type == DataColumn.Complex + "[]";

    /// <summary>The name as documentation and error messages give it.</summary>
    public string PlainName => Name.TrimStart('@');
}

/// <summary>The arguments of a problem's constructor, in order and with distinct names.</summary>
internal sealed class Signature
{
    public Signature(
        IReadOnlyList<TermModel> terms, IEnumerable<ScalarModel> scalars, IEnumerable<BlockTypeModel> blocks)
    {
        List<Argument> wanted = [.. blocks.Where(type => type.IsCounted).Select(OfBlocks)];
        wanted.AddRange([.. terms.SelectMany(OfMapAndData), .. terms.SelectMany(OfPenalty)]);
        wanted.AddRange(scalars.OrderBy(scalar => scalar.Default is not null).Select(OfScalar));
        if (terms.All(term => term.Map.Kind is MapKind.Identity or MapKind.Difference && term.Formula.Data.Count == 0))
        {
            wanted.Insert(0, new(Role.Unknowns, null, "int", "unknowns", "The length of x."));
        }

        if (terms.Any(term => term.Map.Intercept))
        {
            wanted.Add(new(Role.Intercept, null, "bool", "intercept", "Whether x ends in an intercept.")
            {
                Default = "true",
            });
        }

        // The names that need no prefix are handed out first, so that a prefixed one cannot take them.
        NameScope names = new(["nameof"]);
        ILookup<string, Argument> byName = wanted.ToLookup(argument => argument.Name);
        bool[] clashes =
        [
            .. wanted.Select(argument => argument.Term is { IsMethod: true } && byName[argument.Name].Count() > 1),
        ];
        foreach (int i in Enumerable.Range(0, wanted.Count).OrderBy(i => clashes[i]))
        {
            string name = wanted[i].Name;
            name = clashes[i] ? NameScope.Camel(wanted[i].Term!.Name) + NameScope.Pascal(name) : name;
            wanted[i] = wanted[i] with { Name = names.Claim(name) };
        }

        All = wanted;
    }

    public IReadOnlyList<Argument> All { get; }

    /// <summary>The arguments that can be replaced between solves.</summary>
    public IEnumerable<Argument> Data => All.Where(argument => argument.Role is Role.Operator or Role.Column);

    public Argument[] Of(TermModel? term, Role role) =>
        [.. All.Where(argument => ReferenceEquals(argument.Term, term) && argument.Role == role)];

    private static IEnumerable<Argument> OfMapAndData(TermModel term)
    {
        Argument[] map = term.Map switch
        {
            { HasMatrix: true } =>
                [new(Role.Operator, term, "Dc::LinearOperator", "matrix", $"The matrix of {term.Name}.")],
            { Kind: MapKind.Custom } => [new(Role.Operator, term, "Dc::SmoothMap", "map", $"The map of {term.Name}.")],
            { Kind: MapKind.Difference, Size: null } =>
                [new(Role.Size, term, "int", "order", $"The order of the differences in {term.Name}.")],
            { Kind: MapKind.Grid } =>
            [
                new(Role.Size, term, "int", "width", $"The number of columns of the grid in {term.Name}."),
                new(Role.Size, term, "int", "height", $"The number of rows of the grid in {term.Name}."),
            ],
            _ => [.. term.Formula.Slots.Select(slot => new Argument(
                Role.Index, term, "int[]", slot.Name, $"A block for each row of {term.Name}, counted from 0."))],
        };
        return map.Concat(term.Formula.Data.Where(column => !column.IsImaginary).Select(column => new Argument(
            Role.Column, term, column.Type + "[]", column.Name, $"One number for each row of {term.Name}.")));
    }

    private static Argument OfBlocks(BlockTypeModel type) =>
        new(Role.Count, null, "int", NameScope.Camel(type.Name) + "Count", $"The number of blocks of {type.Name}.");

    private static Argument OfScalar(ScalarModel scalar) =>
        new(Role.Scalar, null, scalar.Type, scalar.Name, $"The first value of {scalar.Property}.")
        {
            Default = scalar.Default,
            Scalar = scalar,
        };

    private static IEnumerable<Argument> OfPenalty(TermModel term) => term.Penalty.Parts
        .Where(part => part.Creation is null)
        .Select(part => new Argument(Role.Penalty, term, part.Type, part.ArgumentName, $"A penalty of {term.Name}."));
}
