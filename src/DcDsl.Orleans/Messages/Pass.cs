namespace DcDsl.Orleans;

/// <summary>What a shard does to the rows of one term. Most are named after the method that they call there.</summary>
internal enum Pass
{
    // The term and its map.
    Open,
    Place,
    Begin,
    Smooth,
    Move,
    Aim,
    Advance,
    Observe,
    Evaluate,
    Inspect,
    ObservedValue,
    ConcaveGap,
    WriteAdjoint,
    AddGradient,
    DropAnchor,

    // Its stage.
    BeginStage,
    ObserveOrigin,
    SampleSizes,
    AddColumnSums,
    WriteSquares,
    SquaredProducts,
    Sizes,
    SquaredShifts,
    AdvanceStage,

    // Its Newton model.
    Restart,
    Predict,
    Update,
    ClearMetric,
    AddProduct,
    AddBend,
    TakeBack,
    ColumnSquares,
    Gram,
    Triangle,

    // Its part of the dual point.
    ClearDual,
    TakeOwn,
    PredictDual,
    MarkOverdrawn,
    Release,
    Price,

    // The ranks of a trimmed loss.
    WriteSizes,
    WriteEnvelopes,
    Count,
    Clip,
    Keep,
    KeptSizes,
    Cap,
    ClearSlopes,

    /// <summary>A search of the shard's own problem, which leaves nothing behind that a later pass reads.</summary>
    Search,
}
