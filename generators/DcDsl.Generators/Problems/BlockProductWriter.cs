using DcDsl.Generators.Lanes;

namespace DcDsl.Generators.Problems;

/// <summary>Writes the products with the Jacobian of a block formula, without its zeros and its ones.</summary>
internal sealed class BlockProductWriter(CodeWriter writer, FormulaModel formula)
{
    public const string Name = "Products";

    private readonly string _lanes = formula.Lanes;
    private readonly (int Slot, int Field)[] _inputs =
        [.. formula.Slots.SelectMany((slot, s) => slot.Fields.Select((_, field) => (s, field)))];

    private IEnumerable<int> Components => Enumerable.Range(0, formula.Width);

    /// <summary>The inputs that some component depends on.</summary>
    private IEnumerable<int> Read =>
        Enumerable.Range(0, _inputs.Length).Where(j => Components.Any(c => SlopeOf(c, j).Place != 0));

    /// <summary>The place in a tile of the k-th derivative, counted from 0.</summary>
    public static string InTile(int index) => $"{Literals.Of(index)} * CS::BlockRows.TileRows";

    /// <summary>Reads a component of the vector of rows into a factor.</summary>
    public static string Load(string lanes, int c) =>
        $"{lanes} {Factor(c)} = vector.Load<{lanes}>({FormulaWriter.At(c)});";

    /// <summary>The sum of some factors, each times its slopes.</summary>
    public static string Sum(string lanes, IEnumerable<(int Factor, Slope[] Slopes)> parts)
    {
        string sum = "";
        foreach ((int factor, Slope[] slopes) in parts.Where(part => part.Slopes.All(slope => slope.Place != 0)))
        {
            bool isNegative = slopes.Count(slope => slope.Constant is -1 || slope.Place < 0) % 2 == 1;
            IEnumerable<string> entries = slopes.Where(slope => slope.Constant is not (1 or -1))
                .Select(slope => $"tile.Load<{lanes}>({InTile(Math.Abs(slope.Place) - 1)}) * ");
            sum += (sum.Length == 0 ? (isNegative ? "-" : "") : isNegative ? "\n    - " : "\n    + ")
                + string.Concat(entries) + Factor(factor);
        }

        return sum.Length == 0 ? $"default({lanes})" : sum;
    }

    /// <summary>Opens a method over a range of rows.</summary>
    public static void Begin(CodeWriter writer, string lanes, string access, string name)
    {
        writer.Paragraph(CodeWriter.Hot);
        writer.Line(CodeWriter.Call(
            $"{access} static void {name}<{lanes}>",
            ["CS::BlockRows blocks", "CS::Column vector", "CS::Column result", "CS::RowRange range"]));
        writer.Line("    " + new LaneDialect(lanes).Constraint);
        writer.Open();
    }

    public void Write()
    {
        writer.Paragraph("// The products with the derivatives that the loop above keeps.");
        writer.Line($"public readonly struct {Name} : CS::IBlockProducts");
        writer.Open();
        writer.Line($"public static int Width => {Literals.Of(formula.Width)};");
        writer.Paragraph("public static global::System.ReadOnlySpan<int> Pattern =>");
        writer.Line("[");
        writer.Lines(Components.Select(c => $"    {string.Join(", ", Places(c))},"));
        writer.Line("];");
        Method("Image", "vector", [.. Read.Select(Gather), .. Components.Select(Image)]);
        Method("AddTranspose", "result", [.. Components.Select(Load), .. Read.Select(j => Scatter(j, power: 1))]);
        Method("AddSquares", "result", [.. Components.Select(Load), .. Read.Select(j => Scatter(j, power: 2))]);
        new BlockGramWriter(writer, formula).Write();
        writer.Close();
    }

    private static string Blocks(int slot) => "blocks" + Literals.Of(slot);

    private static string Factor(int index) => "v" + Literals.Of(index);

    private Slope SlopeOf(int component, int input) => formula.Pattern[(component * _inputs.Length) + input];

    private IEnumerable<string> Places(int component) =>
        _inputs.Select((_, j) => Literals.Of(SlopeOf(component, j).Place));

    private string Gather(int j) =>
        $"{_lanes} {Factor(j)} = {Blocks(_inputs[j].Slot)}.Gather<{_lanes}>(i, {Literals.Of(_inputs[j].Field)});";

    private string Load(int c) => Load(_lanes, c);

    private string Image(int c) => CodeWriter.Call(
        "result.Store", [FormulaWriter.At(c), Sum(_lanes, Read.Select(j => (j, new[] { SlopeOf(c, j) })))]) + ";";

    private string Scatter(int j, int power)
    {
        string sum = Sum(_lanes, Components.Select(c => (c, Enumerable.Repeat(SlopeOf(c, j), power).ToArray())));
        return CodeWriter.Call(Blocks(_inputs[j].Slot) + ".Add", ["i", Literals.Of(_inputs[j].Field), sum]) + ";";
    }

    private void Method(string name, string picked, List<string> body)
    {
        Begin(writer, _lanes, "public", name);
        writer.Lines(formula.Slots.Select(
            (_, s) => $"CS::BlockColumn {Blocks(s)} = blocks.Pick({Literals.Of(s)}, {picked});"));
        writer.Lines(formula.Width > 1 ? ["int rows = blocks.Count;"] : []);
        writer.Line(LoopWriter.Header(_lanes));
        writer.Block(["CS::Column tile = blocks.Tile(i);", .. body]);
        writer.Close();
    }
}
