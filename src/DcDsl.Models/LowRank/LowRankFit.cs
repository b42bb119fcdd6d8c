namespace DcDsl.Models;

/// <summary>A matrix split into a low-rank part and errors. Every matrix here is row-major.</summary>
public sealed class LowRankFit
{
    internal LowRankFit(
        double[] lowRank, double[] sparse, (double[], double[]) factors, int[] ignored, SolveResult result) =>
        (LowRank, Sparse, (Left, Right), IgnoredEntries, Result) = (lowRank, sparse, factors, ignored, result);

    /// <summary>UVᵀ, which also fills the missing entries.</summary>
    public double[] LowRank { get; }

    /// <summary>M − UVᵀ: the gross errors and any noise. It is 0 at a missing entry.</summary>
    public double[] Sparse { get; }

    /// <summary>U, rows × rank. Only the product is determined, and the columns are not orthogonal.</summary>
    public double[] Left { get; }

    /// <summary>V, columns × rank.</summary>
    public double[] Right { get; }

    /// <summary>The entries that a capped or trimmed loss left out, each as row · columns + column.</summary>
    public int[] IgnoredEntries { get; }

    /// <summary>The solver's report.</summary>
    public SolveResult Result { get; }
}
