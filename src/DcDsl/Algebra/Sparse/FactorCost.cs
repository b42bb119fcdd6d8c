namespace DcDsl.Algebra;

/// <summary>The stored numbers and the multiply-adds of a Cholesky factorisation, or of a part of one.</summary>
internal readonly record struct FactorCost(long Entries, double Work)
{
    public static FactorCost operator +(FactorCost x, FactorCost y) => new(x.Entries + y.Entries, x.Work + y.Work);

    /// <summary>The cost of eliminating the first unknowns of a dense triangle.</summary>
    public static FactorCost OfFront(int size, int pivots)
    {
        // Counted pivot by pivot, this is a difference of cubes. Expanded, it has no cancellation.
        double p = pivots, rest = size - pivots;
        double work = (p * rest * (rest + p) / 2) + ((p - 1) * p * (p + 1) / 6);
        return new(((long)pivots * (size - pivots)) + (pivots * (pivots + 1L) / 2), work);
    }

    /// <summary>The cost of adding up the rows' outer products.</summary>
    public static FactorCost OfAssembly(SparseRows rows, out int longest)
    {
        double work = 0;
        longest = 0;
        for (int i = 1; i < rows.Starts.Length; i++)
        {
            int length = rows.Starts[i] - rows.Starts[i - 1];
            work += length * (length + 1.0) / 2;
            longest = Math.Max(longest, length);
        }

        return new(0, work);
    }

    public bool IsWithin(FactorCost limit) => Entries <= limit.Entries && Work <= limit.Work;
}
