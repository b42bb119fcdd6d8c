namespace DcDsl.Differential.Cases;

/// <summary>A matrix in compressed rows, which owes nothing to the library under test.</summary>
internal sealed record RowMatrix(int Columns, int[] Starts, int[] Indices, double[] Values)
{
    public int Rows => Starts.Length - 1;

    /// <summary>Gathers rows whose entries come in rising order of column, and drops the zeros.</summary>
    public static RowMatrix From(int columns, IEnumerable<IEnumerable<(int Column, double Value)>> rows)
    {
        List<int> starts = [0], indices = [];
        List<double> values = [];
        foreach (IEnumerable<(int, double)> row in rows)
        {
            foreach ((int column, double value) in row)
            {
                if (value != 0)
                {
                    indices.Add(column);
                    values.Add(value);
                }
            }

            starts.Add(indices.Count);
        }

        return new(columns, [.. starts], [.. indices], [.. values]);
    }

    /// <summary>Forward differences of some order. Order 0 is the identity.</summary>
    public static RowMatrix Differences(int columns, int order)
    {
        double[][] stencils = [[1], [-1, 1], [1, -2, 1], [-1, 3, -3, 1]];
        return From(
            columns,
            Enumerable.Range(0, columns - order).Select(i => stencils[order].Select((value, k) => (i + k, value))));
    }

    /// <summary>Horizontal, then vertical, differences of an image, with an empty row past each edge.</summary>
    public static RowMatrix Grid(int width, int height)
    {
        int pixels = width * height;
        IEnumerable<int> all = Enumerable.Range(0, pixels);
        IEnumerable<(int, double)[]> across = all.Select(i => Pair(i, 1, (i + 1) % width != 0));
        return From(pixels, across.Concat(all.Select(i => Pair(i, width, i + width < pixels))));

        static (int, double)[] Pair(int i, int apart, bool inside) => inside ? [(i, -1), (i + apart, 1)] : [];
    }

    public IEnumerable<(int Column, double Value)> Row(int i) =>
        Enumerable.Range(Starts[i], Starts[i + 1] - Starts[i]).Select(k => (Indices[k], Values[k]));

    /// <summary>The nonzeros of each column.</summary>
    public ILookup<int, double> ByColumn() => Indices.Zip(Values).ToLookup(entry => entry.First, entry => entry.Second);
}
