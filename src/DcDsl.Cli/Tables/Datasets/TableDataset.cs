using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>Makes a data set of a table: chooses its columns, and reads them.</summary>
internal sealed class TableDataset(DatasetReader wish, Table table)
{
    private Gaps Gaps => wish.DropsMissing ? Gaps.DropRow : Gaps.Refuse;

    public Dataset Read()
    {
        Column? target =
            wish.IsPredicting ? table.Choose.Named(wish.Target!) : table.Choose.One("--target", wish.Target);
        Column? weight = wish.Weights is null ? null : table.Choose.One(wish.WeightsOption, wish.Weights);
        Column? offset = FindOffset();
        (Column Column, Categories? Words)[] chosen =
            wish.Fitted is TableFeatures fitted ? Match(fitted) : Choose(target!, weight, offset);
        Column[] columns = Array.ConvertAll(chosen, feature => feature.Column);
        if (target is not null && (columns.Contains(target) || target == weight || target == offset))
        {
            string option = target == weight ? wish.WeightsOption : target == offset ? "--offset" : "--columns";
            throw new InputException($"'{target.Name}' is the target, so it cannot be in {option} too.");
        }

        Dictionary<int, CellReader> words = chosen.Where(feature => feature.Words is not null)
            .ToDictionary(feature => feature.Column.Index, CellReader (feature) => feature.Words!);
        SparseMatrix? sparse = words.Count == 0 ? (table.Source as SparseTable)?.Matrix : null;

        // A sparse matrix is whole already. One of its columns is read, which counts the rows.
        Selection features = new(sparse is null ? columns : columns[..1])
        {
            Words = words,
            Gaps = Gaps,
            HintForGap = Selection.DropHint,
            HintForText = wish.Fitted is null ? " If the column holds levels, name it in --as-categories." : "",
        };
        Selection targets = SelectTarget(target);
        Selection weights = new(weight is null ? [] : [weight])
        {
            NonNegative = wish.HasSigmas ? "a sigma" : "a weight",
            Gaps = Gaps,
            HintForGap = Selection.DropHint,
        };
        Selection offsets = new(offset is null ? [] : [offset]) { Gaps = Gaps, HintForGap = Selection.DropHint };
        table.Read(features, targets, weights, offsets);
        table.Dispose();

        (Matrix matrix, TableFeatures names) = sparse is null
            ? FeatureTable.Build(table, features, wish.Terminal)
            : (sparse.SelectColumns(Array.ConvertAll(columns, column => column.Index)),
                new TableFeatures(Array.ConvertAll(columns, column => new FeatureSource(column))));
        double[] values = target is null ? [.. Enumerable.Repeat(double.NaN, matrix.Rows)] : targets.Values.Take();
        return new Dataset(matrix, names, values, target?.Name ?? wish.Target!, table.Kept)
        {
            Weights = weight is null ? null
                : wish.HasSigmas ? Precisions(weights.Values.Take())
                : weights.Values.Take(),
            HasSigmas = wish.HasSigmas,
            Offsets = offset is null ? null : offsets.Values.Take(),
            OffsetName = offset?.Name,
            RowNames = table.RowNames,
        };
    }

    private double[] Precisions(double[] sigmas) =>
    [
        .. sigmas.Select((sigma, row) => 1 / (sigma * sigma) is > 0 and < double.PositiveInfinity and var weight
            ? weight
            : throw new InputException(
                $"{table.Name}: the sigma of row {table.Kept.InFile(row) + 1} is {Words.Number(sigma)}, but must be " +
                "above 0, with a square that a double can hold.")),
    ];

    private Column? FindOffset() =>
        wish.Offset is null ? null
        : !wish.IsPredicting ? table.Choose.One("--offset", wish.Offset)
        : table.Choose.Named(wish.Offset) ?? throw new InputException(
            $"{table.Name} has no column {SafeText.Quote(wish.Offset)}, which the model needs as its offset. " +
            $"Its columns are: {table.Choose.List()}.");

    private Selection SelectTarget(Column? target) => new(target is null ? [] : [target])
    {
        Words = target is null || wish.Labels is null ? [] : new() { [target.Index] = wish.Labels },
        NonNegative = wish.HasCounts ? "a count" : null,
        Gaps = wish.IsPredicting ? Gaps.Keep : Gaps,
        HintForGap = Selection.DropHint,
        HintForText = target is { IsText: true } && !wish.IsPredicting
            ? " If the column holds two labels, pass --loss logistic."
            : "",
    };

    private (Column, Categories?)[] Choose(Column target, Column? weight, Column? offset)
    {
        Column[] forced = wish.AsCategories is null ? [] : table.Choose.Many("--as-categories", wish.AsCategories);
        Column[] free = [.. table.Columns.Except([target, weight, offset]).OfType<Column>()];
        Column[] named = wish.Columns is not null
            ? table.Choose.Many("--columns", wish.Columns)
            : Array.FindAll(free, column => column.Kind is ColumnKind.Numbers or ColumnKind.Truths);
        bool hasNumbers = Array.Exists(named, column => column.Kind == ColumnKind.Numbers);
        bool takesWords = wish.Columns is null && (wish.TakesAllWords || !hasNumbers);
        Column[] columns =
        [
            .. named.Union(forced).Union(free.Where(column => takesWords && column.Kind == ColumnKind.Words))
                .OrderBy(column => column.Index),
        ];
        if (wish.Columns is null)
        {
            Column[] unused = [.. free.Except(columns)];
            table.NoteUnused(unused, Array.Exists(unused, column => column.Kind == ColumnKind.Words)
                ? "To use a column of words as categories, name it in --columns, or pass --categories for all."
                : "To use one, name it in --columns.");
        }

        return columns.Length > 0
            ? Array.ConvertAll(columns, column =>
                (column, forced.Contains(column) || (column.IsText && !table.HoldsNumbers(column))
                    ? new Categories()
                    : null))
            : throw new InputException($"{table.Name} has no column to predict '{target.Name}' from.");
    }

    private (Column, Categories?)[] Match(TableFeatures fitted)
    {
        Column?[] found = Array.ConvertAll(fitted.Sources, source =>
            wish.IsPredicting ? table.Choose.Named(source.Column.Name) : table.Choose.Like("--test", source.Column));
        string[] absent =
            [.. fitted.Sources.Where((_, place) => found[place] is null).Select(source => $"'{source.Column.Name}'")];
        if (absent.Length > 0)
        {
            throw new InputException(
                $"{table.Name} has no column {SafeText.List(absent)}, which the model needs. " +
                $"Its columns are: {table.Choose.List()}.");
        }

        if (found.CountBy(column => column!).FirstOrDefault(count => count.Value > 1).Key is { } shared)
        {
            throw new InputException(
                $"The fit has several columns named like {SafeText.Quote(shared.Name)}, but {table.Name} has one.");
        }

        if (wish.IsPredicting && !table.HasHeader)
        {
            wish.Terminal.Note($"{table.Name} has no header, so its columns must be where the fitted file had them.");
        }

        return [.. found.Zip(fitted.Sources, (column, source) =>
            (column!, source.Levels is null ? null : new Categories(source.Levels)))];
    }
}
