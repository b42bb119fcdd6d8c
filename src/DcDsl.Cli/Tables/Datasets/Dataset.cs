namespace DcDsl.Cli.Tables;

/// <summary>Rows of features, each with a target: a number, or for class labels ±1.</summary>
/// <param name="Features">A row for each row that was kept.</param>
/// <param name="Names">What its columns are.</param>
/// <param name="Targets">In rows to predict, NaN where the file has no target.</param>
/// <param name="TargetName">What output calls the target.</param>
/// <param name="Kept">Which rows of the file these are.</param>
internal sealed record Dataset(Matrix Features, FeatureNames Names, double[] Targets, string TargetName, KeptRows Kept)
{
    public double[]? Weights { get; init; }

    /// <summary>Whether the weights are 1/σ², for known sigmas.</summary>
    public bool HasSigmas { get; init; }

    /// <summary>A known part of each row's prediction.</summary>
    public double[]? Offsets { get; init; }

    /// <summary>The name of the column of <see cref="Offsets"/>.</summary>
    public string? OffsetName { get; init; }

    public ClassLabels? Labels { get; init; }

    public RowNames? RowNames { get; init; }

    /// <summary>Whether the targets are counts, whose mean is the exponential of the prediction.</summary>
    public bool HasCounts { get; init; }

    public int Rows => Targets.Length;

    /// <summary>A copy of one column of the features.</summary>
    public double[] Feature(int column)
    {
        double[] values = new double[Rows];
        Features.CopyColumn(column, values);
        return values;
    }
}
