using System.CommandLine;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Commands;

/// <summary>The options that say where features and a target are in a file.</summary>
internal sealed class DatasetOptions
{
    private readonly Option<string?> target = Make.Text(
        "--target", "COL", "The column to predict, by name or number. A LIBSVM file needs none.");

    private readonly Option<string?> columns = Make.Text(
        "--columns", "A,B",
        "The columns to predict from: names, numbers or ranges such as 1-8. Those of words are read as categories. " +
        "[default: all other numbers]");

    private readonly Option<bool> categories =
        Make.Flag("--categories", "Predict from every column of words too, read as categories.");

    private readonly Option<string?> asCategories = Make.Text(
        "--as-categories", "A,B", "Predict from these columns too, read as categories even if they hold numbers.");

    private readonly Option<bool> dropMissing = Make.DropMissing("a missing value in a used column");

    private readonly Option<string?> positive = Make.Text(
        "--positive", "LABEL",
        "The label of the positive class. [default: the larger number, or the affirmative word]");

    public Argument<string> File { get; } = Make.File("FILE", "A table or a LIBSVM file");

    public TableOptions Table { get; } = new();

    public Option[] All => [target, columns, categories, asCategories, dropMissing, positive];

    public DatasetReader CreateReader(Run run, bool hasLabels) => !hasLabels && run.Get(positive) is not null
        ? throw new InputException("--positive needs class labels, and so --loss logistic.")
        : new DatasetReader(run.Terminal, Table.Read(run.Arguments))
        {
            Target = run.Get(target),
            Columns = run.Get(columns),
            TakesAllWords = run.Get(categories),
            AsCategories = run.Get(asCategories),
            DropsMissing = run.Get(dropMissing),
            Labels = hasLabels ? new ClassLabels(run.Get(positive)) : null,
        };
}
