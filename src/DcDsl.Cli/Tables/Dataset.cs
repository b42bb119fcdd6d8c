namespace DcDsl.Cli.Tables;

/// <summary>Rows of features, each with a target: a number, or for class labels ±1.</summary>
internal sealed record Dataset(Matrix Features, FeatureNames Names, double[] Targets, string TargetName)
{
    public double[]? Weights { get; init; }

    public ClassLabels? Labels { get; init; }

    public RowNames? RowNames { get; init; }

    /// <summary>Whether the targets are counts, whose mean is the exponential of the prediction.</summary>
    public bool HasCounts { get; init; }

    /// <summary>If rows with gaps were dropped, the file's index of each row that is left.</summary>
    public int[]? FileRows { get; init; }

    /// <summary>How many rows were dropped.</summary>
    public int DroppedRows { get; init; }

    public int Rows => Targets.Length;

    /// <summary>The file's index of a row.</summary>
    public int FileRow(int row) => FileRows?[row] ?? row;

    /// <summary>A copy of one column of the features.</summary>
    public double[] Feature(int column)
    {
        double[] values = new double[Rows];
        Features.CopyColumn(column, values);
        return values;
    }
}
