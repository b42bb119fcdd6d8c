using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>
/// How the slopes of a quadratic model answer a move δ: the product Hδ, where H is made of centred columns. A column
/// is named by its place in the working set.
/// </summary>
internal abstract class Response
{
    /// <summary>What the calls so far have cost, in products of one column with a vector.</summary>
    public double Visits { get; set; }

    /// <summary>Starts from δ = 0.</summary>
    public abstract void Begin(ReadOnlySpan<int> columns);

    /// <summary>What the move so far has added to a slope.</summary>
    public abstract double Slope(int place, int column);

    public abstract void Move(int place, int column, double move);

    /// <summary>What a further move, which is only being tried, would add to δᵀHδ/2.</summary>
    public abstract double Guess(ReadOnlySpan<int> columns, Column moves);

    /// <summary>Makes that move.</summary>
    public abstract void TakeGuess();
}
