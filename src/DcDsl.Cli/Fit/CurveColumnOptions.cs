using System.CommandLine;
using System.Text;
using DcDsl.Cli.Commands;
using DcDsl.Cli.Output;
using DcDsl.Cli.Tables;
using DcDsl.Curves;

namespace DcDsl.Cli.Fit;

/// <summary>The options that name the columns of a fit, and the reading of them.</summary>
internal sealed class CurveColumnOptions
{
    private readonly Option<string?> sigma =
        Make.Text("--sigma", "COL", "The known standard deviation of each target. The errors are then absolute.");
    private readonly Option<bool> dropMissing = Make.DropMissing("a missing value in a column that is used");

    public Option<string?> Target { get; } = Make.Text("--target", "COL", "The column to fit, by name or number.");

    public Option<string?> SigmaX { get; } =
        Make.Text("--sigma-x", "COL", "The known standard deviation of the model's one column.");

    public Option<string?> Weights { get; } = Make.Text("--weights", "COL", "A factor on each row's loss.");

    public Option<string?> By { get; } =
        Make.Text("--by", "COL", "Fit each group of rows with one value in this column.");

    /// <summary>All but the target.</summary>
    public Option[] Others => [sigma, SigmaX, Weights, dropMissing, By];

    public CurveTable Read(Run run, string path, ReadOptions options, CurveOptions model, bool hasTarget)
    {
        string[] known = ColumnChooser.Words(new[] { Target, sigma, SigmaX, Weights, By }.Select(run.Get));
        using Table table = Table.Open(run.Terminal, path, options with { KnownNames = known });
        Column? target = hasTarget ? table.Choose.One(Target.Name, run.Get(Target)) : null, by = Find(By);
        Curve curve = model.Read(run, table, [target, by, Find(sigma), Find(SigmaX), Find(Weights)]);
        bool hasCounts = model.HasCounts(run);
        if (target is not null && curve.Columns.Contains(target.Name))
        {
            throw new InputException($"{SafeText.Quote(target.Name)} is the target, so it cannot be in --model too.");
        }

        if (hasCounts && run.Get(sigma) is not null)
        {
            throw new InputException("--loss poisson takes no --sigma: the variance of a count is its mean.");
        }

        Labels labels = new();
        Selection[] inputs = [.. curve.Columns.Select(name => Select(table.Choose.Named(name)))];
        Selection y = Select(target, hasCounts ? "a count" : null), groups = Select(by, words: labels);
        Selection sigmas = Select(Find(sigma), "a sigma"), across = Select(Find(SigmaX), "a sigma");
        Selection weights = Select(Find(Weights), "a weight");
        table.Read([.. inputs, y, sigmas, across, weights, groups]);
        labels.WarnOfLookAlikes(table.Name, run.Terminal);
        model.Loss.Read(run.Arguments).CheckFor(model.Loss.Name, table.Kept.Count, "rows");

        double[][] columns = Array.ConvertAll(inputs, input => input.Values.Take());
        return new(table.Name, curve, columns, Take(y) ?? [], target?.Name ?? "", table.Kept)
        {
            Sigma = AboveZero(Take(sigmas), table),
            SigmaX = Take(across),
            Weights = Take(weights),
            Groups = Take(groups)?.Select(code => labels[(int)code]).ToArray(),
            GroupName = by?.Name ?? "",
            HasCounts = hasCounts,
            RowNames = table.RowNames,
        };

        Column? Find(Option<string?> option) =>
            run.Get(option) is { } name ? table.Choose.One(option.Name, name) : null;

        Selection Select(Column? column, string? nonNegative = null, CellReader? words = null) =>
            new(column is null ? [] : [column])
            {
                Words = column is null || words is null ? [] : new() { [column.Index] = words },
                NonNegative = nonNegative,
                Gaps = run.Get(dropMissing) ? Gaps.DropRow : Gaps.Refuse,
                HintForGap = Selection.DropHint,
            };
    }

    private static double[]? Take(Selection selection) => selection.Columns.Count == 0 ? null : selection.Values.Take();

    private static double[]? AboveZero(double[]? sigmas, Table table) =>
        Array.IndexOf(sigmas ?? [], 0) is >= 0 and int zero
            ? throw new InputException(
                $"{table.Name}: the sigma of row {table.Kept.InFile(zero) + 1} is 0, but must be above 0. " +
                "For counts, pass --loss poisson in place of --sigma.")
            : sigmas;

    /// <summary>Reads labels as codes. Unlike levels, there may be any number, and letter case counts.</summary>
    private sealed class Labels : CellReader
    {
        private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> codes =
            new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

        private readonly List<string> words = [];

        public string this[int code] => words[code];

        public override string? Read(ReadOnlySpan<char> cell, out double value)
        {
            cell = cell.Trim();
            ReadOnlySpan<char> key = Ascii.IsValid(cell) ? cell : Spelling.Fold(cell.ToString());
            if (!cell.IsEmpty && codes.TryAdd(key, words.Count))
            {
                words.Add(cell.ToString());
            }

            value = cell.IsEmpty ? 0 : codes[key];
            return cell.IsEmpty ? Selection.Missing : null;
        }

        public void WarnOfLookAlikes(string file, Terminal terminal)
        {
            IEnumerable<string> alike = words.GroupBy(word => word.TrimEnd('.'), Spelling.Comparer)
                .Where(group => group.Skip(1).Any()).SelectMany(group => group.Select(word => $"'{word}'"));
            if (SafeText.List(alike) is [_, ..] list)
            {
                terminal.Warn(
                    $"{file}: {list} look alike, but are separate groups. If they are one, spell them the same.");
            }
        }
    }
}
