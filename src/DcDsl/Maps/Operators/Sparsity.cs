using System.Runtime.InteropServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>Finds the nonzeros of a dense matrix or an operator that is mostly zeros, such as one of dummies.</summary>
internal static class Sparsity
{
    // Looking at so many entries takes a fraction of a second.
    private const long MostEntries = 1 << 26;

    // A fuller matrix is factored faster as a dense one.
    private const double MostDensity = 0.05;

    // The median of so many spread columns tells a dense operator early.
    private const int Samples = 9;

    // Two ways to sum the same products agree to this share of their sizes.
    private const double Agreement = 1e-12;

    /// <summary>The same matrix in sparse form, or null if it is too full or too large to look through.</summary>
    public static SparseMatrix? Find(LinearOperator source)
    {
        if ((long)source.Rows * source.Columns > MostEntries)
        {
            return null;
        }

        (double[] unit, double[] column) = (new double[source.Columns], new double[source.Rows]);
        int full = Enumerable.Range(0, Samples).Count(
            k => Read((int)((long)k * source.Columns / Samples)).Count(0.0) < (1 - MostDensity) * source.Rows);
        (List<int> starts, List<int> rows, List<double> values) = ([0], [], []);
        for (int j = 0; j < source.Columns; j++)
        {
            if (2 * full > Samples || values.Count > MostDensity * source.Rows * source.Columns)
            {
                return null;
            }

            ReadOnlySpan<double> entries = Read(j);
            ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(entries);
            for (int i = 0; bits[i..].IndexOfAnyExcept(0L, long.MinValue) is >= 0 and int skipped; i++)
            {
                rows.Add(i += skipped);
                values.Add(entries[i]);
            }

            starts.Add(values.Count);
        }

        return values.TrueForAll(double.IsFinite)
            ? SparseMatrix.FromCompressedColumns(source.Rows, source.Columns, [.. starts], [.. rows], [.. values])
            : null;

        ReadOnlySpan<double> Read(int j)
        {
            if (source is Matrix stored)
            {
                stored.CopyColumn(j, column);
                return column;
            }

            unit[j] = 1;
            source.Apply(unit, column);
            unit[j] = 0;
            return column;
        }
    }

    /// <summary>Whether an operator still gives the product with a random vector that a copy of it does.</summary>
    /// <param name="source">The operator, which its owner may have changed.</param>
    /// <param name="copy">What it was.</param>
    /// <param name="byRow">Scratch.</param>
    /// <param name="byColumn">Scratch.</param>
    public static bool Matches(LinearOperator source, SparseMatrix copy, Column byRow, Column byColumn)
    {
        var random = new SplitMix(0, 0);
        foreach (ref double entry in byRow.Span)
        {
            entry = random.Uniform() - 0.5;
        }

        source.ApplyTranspose(byRow.Span, byColumn.Span);
        bool matches = true;
        for (int j = 0; j < copy.Columns; j++)
        {
            matches &= Math.Abs(byColumn[j] - copy.Dot(j, byRow)) <= Agreement * Math.Sqrt(copy.Squares(j) * copy.Rows);
        }

        return matches;
    }
}
