namespace DcDsl.Cli.Tables;

/// <summary>Rows of features, each with a target: a number, or for class labels ±1.</summary>
internal sealed record Dataset(Matrix Features, FeatureNames Names, double[] Targets, string TargetName)
{
    public double[]? Weights { get; init; }

    public ClassLabels? Labels { get; init; }

    public RowNames? RowNames { get; init; }

    public int Rows => Targets.Length;

    /// <summary>A copy of one column of the features.</summary>
    public double[] Feature(int column)
    {
        double[] values = new double[Rows];
        Features.CopyColumn(column, values);
        return values;
    }
}
