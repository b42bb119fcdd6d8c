using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>Keeps Aδ, the move of every row. It reads a column for each slope.</summary>
internal abstract class RowResponse(SmoothLosses losses, RowMetric metric, WorkingSet set) : Response
{
    private readonly Column _guess = losses.NewColumn();
    private double _guessedLevel;

    /// <summary>Aδ.</summary>
    public Column Image { get; } = losses.NewColumn();

    /// <summary>The mean of that under the metric, which an intercept takes off it.</summary>
    public double Level { get; set; }

    /// <summary>What reading one stored entry costs.</summary>
    public abstract double EntryCost { get; }

    /// <summary>What one stored entry costs in the product of two columns.</summary>
    public abstract double ProductCost { get; }

    protected SmoothLosses Losses => losses;

    protected RowMetric Metric => metric;

    protected WorkingSet Set => set;

    /// <summary>The stored entries of the first so many slots.</summary>
    public abstract double Entries(int slots);

    /// <summary>Learns that the slots have been renumbered, or that the matrices are new.</summary>
    public virtual void Forget()
    {
    }

    /// <summary>Works out the moments of the slots that lack them.</summary>
    public abstract void Measure();

    /// <summary>Writes Σ a·y for each column of the set, at its place among all columns.</summary>
    public abstract void Differentiate(Column y, Column gradient);

    /// <summary>
    /// Writes the centred products of the slots from one on with all before them, as rows of a triangle.
    /// </summary>
    public abstract void WriteProducts(int first, Column triangle, int stride);

    public sealed override void Begin()
    {
        Clear(Image);
        Level = 0;
    }

    /// <summary>Starts from the given δ.</summary>
    public void Begin(Column moves) => Level = Write(moves, Image);

    public sealed override double Guess(Column moves)
    {
        _guessedLevel = Write(moves, _guess);
        return losses.Team.Dot(metric.Weights, _guess, Image) + (losses.Team.Dot(metric.Weights, _guess, _guess) / 2)
            - (metric.Total * _guessedLevel * (Level + (_guessedLevel / 2)));
    }

    public sealed override void TakeGuess()
    {
        losses.Team.Add(Image, 1, _guess, Image);
        Level += _guessedLevel;
    }

    /// <summary>Clears a column of the rows, with the line beyond them.</summary>
    protected static void Clear(Column rows) => rows.Slice(0, rows.Length + Column.PerLine).Span.Clear();

    /// <summary>image = A·moves.</summary>
    protected abstract void Multiply(Column moves, Column image);

    private double Write(Column moves, Column image)
    {
        Multiply(moves, image);
        return losses.Team.Dot(moves.Slice(0, set.Measured), set.Means);
    }
}
