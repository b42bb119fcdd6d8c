namespace DcDsl.Algebra;

/// <summary>
/// A matrix in compressed rows. Indices rise within a row, and a row may be empty. The values may change between
/// factorisations, but the pattern may not.
/// </summary>
internal sealed record SparseRows(int Columns, int[] Starts, int[] Indices, double[] Values)
{
    /// <summary>Puts matrices one under another. Those with an intercept get ones in the last column.</summary>
    public static SparseRows Stack(int columns, IEnumerable<(SparseRows Rows, bool HasIntercept)> parts)
    {
        (List<int> starts, List<int> indices, List<double> values) = ([0], [], []);
        foreach ((SparseRows part, bool hasIntercept) in parts)
        {
            for (int i = 0; i + 1 < part.Starts.Length; i++)
            {
                indices.AddRange(part.Indices.AsSpan(part.Starts[i]..part.Starts[i + 1]));
                values.AddRange(part.Values.AsSpan(part.Starts[i]..part.Starts[i + 1]));
                if (hasIntercept)
                {
                    indices.Add(columns - 1);
                    values.Add(1);
                }

                starts.Add(indices.Count);
            }
        }

        return new(columns, [.. starts], [.. indices], [.. values]);
    }
}
