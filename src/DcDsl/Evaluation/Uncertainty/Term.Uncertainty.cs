namespace DcDsl;

// What an estimate of uncertainty asks of a term.
public abstract partial class Term
{
    internal abstract object BoxedPenalty { get; }

    /// <summary>A twin whose row weights can be changed without touching these.</summary>
    internal Term WithOwnWeights()
    {
        Term copy = Copy();
        copy.Settings = Settings.Sample([.. Enumerable.Range(0, Rows)]);
        copy.Settings.HasRowWeights = true;
        return copy;
    }

    /// <summary>A twin on as many rows, some of them repeated, for any map but a stencil.</summary>
    internal Term Select(int[] rows)
    {
        Term copy = Copy();
        (copy.Map, copy.Settings) = (Map.Select(rows), Settings.Sample(rows));
        return copy;
    }
}
