namespace DcDsl.Generators.Problems;

/// <summary>All that the writer needs to know of a problem. It holds no symbols, and is compared by value.</summary>
/// <param name="Type">Where the code goes.</param>
/// <param name="Name">The name of the class.</param>
/// <param name="Constraints">The clauses that the user left to the generator.</param>
/// <param name="Schedule">Code that makes the schedule.</param>
/// <param name="Backtracking">Code that makes the line search's rule.</param>
/// <param name="IsPrivate">Whether the constructor and the data setter are private.</param>
/// <param name="SetDataName">The name of the data setter.</param>
/// <param name="SolveManyName">The name of the method that solves a batch.</param>
/// <param name="SearchManyName">The name of the one that searches.</param>
/// <param name="HasPenaltyProperty">Whether the one term's penalty is also a property of the problem.</param>
/// <param name="Terms">The terms, in order.</param>
/// <param name="Scalars">The numbers that all rows share.</param>
/// <param name="Blocks">The structs that x is made of, in order.</param>
/// <param name="Fields">The names of the doubles in each of them, or in the struct of a curve.</param>
internal sealed record ProblemModel(
    PartialType Type,
    string Name,
    EquatableArray<string> Constraints,
    string Schedule,
    string Backtracking,
    bool IsPrivate,
    string SetDataName,
    string SolveManyName,
    string SearchManyName,
    bool HasPenaltyProperty,
    EquatableArray<TermModel> Terms,
    EquatableArray<ScalarModel> Scalars,
    EquatableArray<BlockTypeModel> Blocks,
    EquatableArray<EquatableArray<string>> Fields);

/// <summary>A struct that names unknowns.</summary>
/// <param name="Type">The struct as code.</param>
/// <param name="Name">Its own name.</param>
/// <param name="Size">Its doubles.</param>
/// <param name="Spheres">The stretches of them that are kept on the unit sphere.</param>
/// <param name="IsCounted">Whether the constructor takes a count of it. A curve has one.</param>
internal sealed record BlockTypeModel(
    string Type, string Name, int Size, EquatableArray<(int First, int Size)> Spheres, bool IsCounted);

/// <summary>The <c>[Scalar]</c> parameters of one name.</summary>
/// <param name="Name">That name.</param>
/// <param name="Type">double, int or bool.</param>
/// <param name="Default">The default value as code, if one is stated.</param>
/// <param name="Property">The property that exposes it.</param>
internal sealed record ScalarModel(string Name, string Type, string? Default, string Property)
{
    /// <summary>Code that turns a value of its type into the double that the runtime keeps.</summary>
    public string ToDouble(string value) => Type == "bool" ? $"{value} ? 1 : 0" : value;

    public string FromDouble(string value) =>
        Type switch { "bool" => $"{value} != 0", "int" => $"(int){value}", _ => value };
}

/// <summary>One term: penalty(formula(Lx, row data)).</summary>
/// <param name="Name">The name of its method, or of the class.</param>
/// <param name="IsMethod">Whether a method states it, not the class's own attributes.</param>
/// <param name="Property">The property that exposes it.</param>
/// <param name="Kernel">The nested class that computes it.</param>
/// <param name="Map">L.</param>
/// <param name="Penalty">The penalty.</param>
/// <param name="Formula">The formula.</param>
internal sealed record TermModel(
    string Name,
    bool IsMethod,
    string Property,
    string Kernel,
    MapModel Map,
    PenaltyModel Penalty,
    FormulaModel Formula)
{
    /// <summary>Whether the penalty runs between the loops, as the formula reads blocks or gives a vector.</summary>
    public bool IsVector => Formula.Width > 1 || Map.Kind == MapKind.Block;
}

/// <summary>The map attributes, less their suffix.</summary>
internal enum MapKind
{
    Intensity,
    Affine,
    Linear,
    Identity,
    Difference,
    Grid,
    Curve,
    Custom,
    Block,
}

/// <summary>A map attribute.</summary>
/// <param name="Kind">Which one.</param>
/// <param name="Weight">The term's weight as code, if it is stated.</param>
/// <param name="Intercept">Whether the map may add an intercept.</param>
/// <param name="Size">The order of a difference or the parameters of a curve, if stated.</param>
internal sealed record MapModel(MapKind Kind, string? Weight, bool Intercept, int? Size)
{
    public bool HasMatrix => Kind is MapKind.Intensity or MapKind.Affine or MapKind.Linear;

    /// <summary>Whether the formula reads unknowns themselves, and writes its own Jacobian.</summary>
    public bool PassesUnknowns => Kind is MapKind.Curve or MapKind.Block;

    /// <summary>Whether the formula reads two entries of Lx as one complex number.</summary>
    public bool IsComplex { get; init; }

    /// <summary>Whether the formula is the mean of counts, which are one more column.</summary>
    public bool HasCounts { get; init; }

    /// <summary>Whether the formula has several inputs that depend on x, and the map keeps its derivatives.</summary>
    public bool KeepsDerivatives => PassesUnknowns || IsComplex;

    /// <summary>Whether the attribute brings its own formula, with one column of measurements.</summary>
    public bool HasFormula => Kind is MapKind.Intensity or MapKind.Affine;
}

/// <summary>A term's penalty: one part, or the two of a difference.</summary>
/// <param name="Parts">f, and then g if there is one.</param>
/// <param name="Access">The widest accessibility of a member that mentions the type.</param>
internal sealed record PenaltyModel(EquatableArray<PenaltyPart> Parts, string Access)
{
    public string Type => Parts.Count == 1 ? Parts[0].Type : $"Dc::Difference<{Parts[0].Type}, {Parts[1].Type}>";
}

/// <summary>One penalty attribute.</summary>
/// <param name="Type">The struct.</param>
/// <param name="Creation">Code that makes it, or null if the constructor takes it.</param>
/// <param name="ArgumentName">What the constructor would call it.</param>
internal sealed record PenaltyPart(string Type, string? Creation, string ArgumentName = "penalty");

/// <summary>The members of the runtime's <c>FormulaShape</c>.</summary>
internal enum Shape
{
    Identity,
    Shifted,
    Affine,
    Intensity,
    General,
    Amplitude,
}

/// <summary>A formula, already written on lanes.</summary>
/// <param name="Shape">What the solver may assume.</param>
/// <param name="Comment">The formula as the user wrote it.</param>
/// <param name="Lanes">The type parameter that stands for a register.</param>
/// <param name="Entry">The variable for an entry of Lx.</param>
/// <param name="Data">The columns of row data.</param>
/// <param name="Scalars">The names of its scalars.</param>
/// <param name="Value">Computes z.</param>
/// <param name="Linearization">Computes z and its derivatives; null where z' ≡ 1.</param>
internal sealed record FormulaModel(
    Shape Shape,
    string Comment,
    string Lanes,
    string Entry,
    EquatableArray<DataColumn> Data,
    EquatableArray<string> Scalars,
    FormulaRoutine Value,
    FormulaRoutine? Linearization)
{
    /// <summary>The components of its result.</summary>
    public int Width { get; init; } = 1;

    /// <summary>The variable for the imaginary part of a complex entry. The entry's own is the real part.</summary>
    public string? Imaginary { get; init; }

    /// <summary>Its kernel for the solver of small fits, if it has one.</summary>
    public string? FitKernel { get; init; }

    /// <summary>Its parameters that are blocks.</summary>
    public EquatableArray<BlockSlot> Slots { get; init; } = new([]);

    /// <summary>For a block map, the derivative of each component by each field, component after component.</summary>
    public EquatableArray<Slope> Pattern { get; init; } = new([]);
}

/// <summary>A parameter that a column of indices picks a block for.</summary>
/// <param name="Name">The user's name for it.</param>
/// <param name="Variable">The name that the loops use.</param>
/// <param name="Type">Its struct as code.</param>
/// <param name="Fields">The variable for each of its doubles.</param>
internal sealed record BlockSlot(string Name, string Variable, string Type, EquatableArray<string> Fields);

/// <summary>One derivative of a block formula.</summary>
/// <param name="Place">0 if it is always 0, and ±k if it is ± the k-th that a row keeps, counted from 1.</param>
/// <param name="Constant">Its value, if that is always the same.</param>
internal readonly record struct Slope(int Place, double? Constant);

/// <summary>A column of row data: the user's name for it, the name that the loops use, and its type.</summary>
internal sealed record DataColumn(string Name, string Variable, string Type)
{
    public const string Complex = "global::System.Numerics.Complex";

    /// <summary>Whether it is the second of the two that a complex column is kept as.</summary>
    public bool IsImaginary { get; init; }
}

/// <summary>A method on lanes, and how a loop calls it.</summary>
/// <param name="Setup">Statements before the loop.</param>
/// <param name="Call">The call, which gives z.</param>
/// <param name="Stores">The statements that keep what else the call declares.</param>
/// <param name="Definition">The method; empty for the identity.</param>
internal sealed record FormulaRoutine(
    EquatableArray<string> Setup,
    string Call,
    EquatableArray<string> Stores,
    string Definition);
