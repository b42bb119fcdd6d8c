using System.Runtime.CompilerServices;

namespace DcDsl;

/// <summary>Conversions between triplets and compressed storage.</summary>
internal static class Compression
{
    /// <summary>Checks compressed storage, and gives the row or column that each entry belongs to.</summary>
    public static int[] Owners(
        int[] starts,
        int count,
        int[] indices,
        double[] values,
        [CallerArgumentExpression(nameof(starts))] string name = "",
        [CallerArgumentExpression(nameof(indices))] string indicesName = "")
    {
        ArgumentNullException.ThrowIfNull(starts, name);
        ArgumentNullException.ThrowIfNull(indices, indicesName);
        ArgumentNullException.ThrowIfNull(values);
        Require.Length(starts.Length, count + 1, name);
        int stored = Math.Min(indices.Length, values.Length);
        for (int i = 0; i <= count; i++)
        {
            if (i == 0 ? starts[i] != 0 : starts[i] < starts[i - 1] || starts[i] > stored)
            {
                throw new ArgumentException(
                    Require.Text($"{name}[{i}] is {starts[i]}, but they must rise from 0 to at most {stored}."), name);
            }
        }

        int[] owners = new int[starts[count]];
        for (int i = 0; i < count; i++)
        {
            owners.AsSpan(starts[i]..starts[i + 1]).Fill(i);
        }

        return owners;
    }

    /// <summary>Sorts valid triplets by column and then row, and adds up repeats.</summary>
    public static (int[] Starts, int[] Rows, double[] Values) ByColumn(
        int columns, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, ReadOnlySpan<double> entries)
    {
        int[] starts = new int[columns + 1], rows = new int[entries.Length];
        double[] values = new double[entries.Length];
        foreach (int column in columnIndices)
        {
            starts[column + 1]++;
        }

        for (int j = 0; j < columns; j++)
        {
            starts[j + 1] += starts[j];
        }

        int[] ends = starts[..columns];
        for (int k = 0; k < entries.Length; k++)
        {
            int at = ends[columnIndices[k]]++;
            (rows[at], values[at]) = (rowIndices[k], entries[k]);
        }

        int kept = 0;
        for (int j = 0; j < columns; j++)
        {
            int first = starts[j];
            rows.AsSpan(first..ends[j]).Sort(values.AsSpan(first..ends[j]));
            starts[j] = kept;
            for (int k = first; k < ends[j]; k++)
            {
                bool repeat = kept > starts[j] && rows[kept - 1] == rows[k];
                int at = repeat ? kept - 1 : kept++;
                (rows[at], values[at]) = (rows[k], values[k] + (repeat ? values[at] : 0));
            }
        }

        starts[columns] = kept;
        return (starts, rows, values);
    }
}
