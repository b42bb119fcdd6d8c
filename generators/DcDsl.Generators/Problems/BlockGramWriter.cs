namespace DcDsl.Generators.Problems;

/// <summary>Writes the entries of JᵀWJ for each row of a block formula, without its products with 0.</summary>
internal sealed class BlockGramWriter(CodeWriter writer, FormulaModel formula)
{
    // The JIT stops inlining in a method with many more.
    private const int ProductsPerPart = 32;

    // The code grows with the square of the fields, and past this it would take seconds to compile.
    private const int MostProducts = 8192;

    private readonly string _lanes = formula.Lanes;
    private readonly int _inputs = formula.Pattern.Count / formula.Width;

    public void Write()
    {
        List<List<Entry>> parts = [];
        (int line, int total, int room) = (0, 0, 0);
        foreach ((int a, int b) in Pairs())
        {
            int[] components = [.. Enumerable.Range(0, formula.Width).Where(c => Reads(c, a) && Reads(c, b))];
            if ((total += components.Length) > MostProducts)
            {
                return;
            }

            if (components.Length > room)
            {
                parts.Add([]);
                room = Math.Max(ProductsPerPart, components.Length);
            }

            if (components.Length > 0)
            {
                parts[parts.Count - 1].Add(new(line, a, b, components));
            }

            (line, room) = (line + 1, room - components.Length);
        }

        writer.Paragraph("public static bool HasGram => true;");
        BlockProductWriter.Begin(writer, _lanes, "public", "WriteGram");
        writer.Lines(parts.Select((_, k) => $"Gram{Literals.Of(k)}<{_lanes}>(blocks, vector, result, range);"));
        writer.Close();
        for (int k = 0; k < parts.Count; k++)
        {
            WritePart("Gram" + Literals.Of(k), parts[k]);
        }
    }

    private Slope SlopeOf(int component, int input) => formula.Pattern[(component * _inputs) + input];

    private bool Reads(int component, int input) => SlopeOf(component, input).Place != 0;

    /// <summary>The inputs of each entry: block by block, its own triangle and then the later blocks.</summary>
    private IEnumerable<(int, int)> Pairs()
    {
        int[] sizes = [.. formula.Slots.Select(slot => slot.Fields.Count)];
        IEnumerable<int>[] inputs = [.. sizes.Select((size, s) => Enumerable.Range(sizes.Take(s).Sum(), size))];
        return inputs.SelectMany((rows, s) =>
            from columns in inputs.Skip(s) from a in rows from b in columns where b >= a select (a, b));
    }

    private void WritePart(string name, List<Entry> entries)
    {
        BlockProductWriter.Begin(writer, _lanes, "private", name);
        int[] components = [.. entries.SelectMany(entry => entry.Components).Distinct().OrderBy(c => c)];
        writer.Lines(components.Any(c => c > 0) ? ["int rows = blocks.Count;"] : []);
        writer.Line(LoopWriter.Header(_lanes));
        writer.Block(
        [
            "CS::Column tile = blocks.Tile(i), lines = CS::BlockRows.InBatch(result, i);",
            .. components.Select(c => BlockProductWriter.Load(_lanes, c)),
            .. entries.Select(Store),
        ]);
        writer.Close();
    }

    private string Store(Entry entry)
    {
        string sum = BlockProductWriter.Sum(
            _lanes, entry.Components.Select(c => (c, new[] { SlopeOf(c, entry.A), SlopeOf(c, entry.B) })));
        return CodeWriter.Call("lines.Store", [$"{Literals.Of(entry.Line)} * CS::BlockRows.BatchRows", sum]) + ";";
    }

    private sealed record Entry(int Line, int A, int B, int[] Components);
}
