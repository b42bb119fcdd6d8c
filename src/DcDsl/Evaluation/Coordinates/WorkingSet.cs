using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>The columns that a coordinate step may move, in rising order, and its numbers for each.</summary>
internal sealed class WorkingSet(int features)
{
    public int[] Columns { get; } = new int[features];

    public int Count { get; set; }

    public ReadOnlySpan<int> Span => Columns.AsSpan(0, Count);

    /// <summary>The model's Hessian as a multiple of that of the row metric.</summary>
    public double Scale { get; set; }

    /// <summary>The diagonal of the model's Hessian.</summary>
    public Column Curvatures { get; } = Column.Allocate(features);

    /// <summary>The slopes of the losses where the step began.</summary>
    public Column Slopes { get; } = Column.Allocate(features);

    public Column Values { get; } = Column.Allocate(features);

    /// <summary>Values that are only being tried.</summary>
    public Column Guess { get; } = Column.Allocate(features);
}
