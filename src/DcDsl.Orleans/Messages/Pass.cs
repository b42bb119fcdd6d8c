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
    ObserveTrial,
    Try,
    Evaluate,
    Inspect,
    Reinspect,
    ObservedValue,
    ConcaveGap,
    WriteAdjoint,
    AddGradient,
    DropAnchor,

    // Its part of the surrogate.
    BeginSurrogate,
    ObserveOrigin,
    SampleSizes,
    AddColumnSums,
    WriteSquares,
    SquaredProducts,
    SumMotions,
    Sizes,
    SquaredShifts,
    UpdateMultipliers,

    // Its Newton model.
    Restart,
    Predict,
    Update,
    ClearMetric,
    AddProduct,
    AddAcceleration,
    TakeBack,
    ColumnSquares,
    Gram,
    Triangle,

    // Its part of the dual point.
    TakeOwn,
    PredictDual,
    MarkInfeasible,
    Release,
    MeasureGap,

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
