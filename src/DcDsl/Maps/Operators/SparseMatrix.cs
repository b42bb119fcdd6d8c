using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl;

/// <summary>A compressed sparse matrix. It keeps its own copy of the entries; repeated ones are added up.</summary>
public sealed class SparseMatrix : Matrix
{
    // A weight this small beside the total is what rounding leaves when a column stores every row.
    private const double LeastUnstoredShare = 1e-12;

    // Column j is entries _starts[j] up to _starts[j + 1], in rising order of row.
    private readonly int[] _starts;
    private readonly int[] _rows;
    private readonly double[] _values;
    private readonly double[] _squares;

    private SparseMatrix(int rows, int columns, (int[] Starts, int[] Rows, double[] Values) compressed)
        : base(rows, columns)
    {
        ((_starts, _rows, _values), _squares) = (compressed, new double[columns]);
        for (int j = 0; j < columns; j++)
        {
            _squares[j] = TensorPrimitives.SumOfSquares(ValuesOf(j));
        }
    }

    internal override double GramCost => Columns / 3.0;

    internal override long Entries => _starts[Columns];

    internal override ReadOnlySpan<double> ColumnSquares => _squares;

    /// <inheritdoc/>
    public override double this[int row, int column] =>
        RowsOf(Require.Index(column, Columns)).BinarySearch(Require.Index(row, Rows)) is int at and >= 0
            ? ValuesOf(column)[at]
            : 0;

    /// <summary>From entries in any order, with indices counted from 0.</summary>
    public static SparseMatrix FromTriplets(
        int rows, int columns, int[] rowIndices, int[] columnIndices, double[] values)
    {
        ArgumentNullException.ThrowIfNull(rowIndices);
        ArgumentNullException.ThrowIfNull(columnIndices);
        ArgumentNullException.ThrowIfNull(values);
        Require.Length(rowIndices.Length, values.Length, nameof(rowIndices));
        Require.Length(columnIndices.Length, values.Length, nameof(columnIndices));
        return Build(rows, columns, rowIndices, columnIndices, values);
    }

    /// <summary>From compressed sparse rows: row i is entries rowStarts[i] up to rowStarts[i + 1].</summary>
    public static SparseMatrix FromCompressedRows(
        int rows, int columns, int[] rowStarts, int[] columnIndices, double[] values)
    {
        int[] owners = Compression.Owners(rowStarts, Require.AtLeast(rows, 1), columnIndices, values);
        return Build(rows, columns, owners, columnIndices.AsSpan(0, owners.Length), values.AsSpan(0, owners.Length));
    }

    /// <summary>
    /// From compressed sparse columns: column j is entries columnStarts[j] up to columnStarts[j + 1].
    /// </summary>
    public static SparseMatrix FromCompressedColumns(
        int rows, int columns, int[] columnStarts, int[] rowIndices, double[] values)
    {
        int[] owners = Compression.Owners(columnStarts, Require.AtLeast(columns, 1), rowIndices, values);
        return Build(rows, columns, rowIndices.AsSpan(0, owners.Length), owners, values.AsSpan(0, owners.Length));
    }

    internal override void Multiply(Team team, Column x, Column result)
    {
        team.Clear(result);
        for (int j = x.NextNonzero(0); j < Columns; j = x.NextNonzero(j + 1))
        {
            AddColumn(j, x[j], result);
        }
    }

    internal override void AddTranspose(Team team, Column y, Column result)
    {
        int jobs = (int)Math.Clamp(Entries / Team.Block, 1, 64);
        team.Run(new TransposeJobs(this, y, result, jobs), jobs);
    }

    [MethodImpl(Compile.HotLoop)]
    internal override double Dot(int column, Column y) => Sum(column, y);

    [MethodImpl(Compile.HotLoop)]
    internal override void Dots(ReadOnlySpan<int> columns, Column y, Column result, bool adds)
    {
        foreach (int j in columns)
        {
            result[j] = Sum(j, y) + (adds ? result[j] : 0);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    internal override void AddColumn(int column, double scale, Column y)
    {
        ReadOnlySpan<int> rows = RowsOf(column);
        ReadOnlySpan<double> values = ValuesOf(column);
        for (int k = 0; k < rows.Length; k++)
        {
            y[rows[k]] += scale * values[k];
        }
    }

    [MethodImpl(Compile.HotLoop)]
    internal override double Squares(int column, Column w, double total, double centre)
    {
        ReadOnlySpan<int> rows = RowsOf(column);
        ReadOnlySpan<double> values = ValuesOf(column);
        double sum = 0, unstored = total;
        for (int k = 0; k < rows.Length; k++)
        {
            sum += w[rows[k]] * (values[k] - centre) * (values[k] - centre);
            unstored -= w[rows[k]];
        }

        return sum + (unstored > LeastUnstoredShare * total ? unstored * centre * centre : 0);
    }

    internal override int EntriesOf(int column) => _starts[column + 1] - _starts[column];

    [MethodImpl(Compile.HotLoop)]
    internal override int CopyEntries(int column, int firstRow, Span<int> rows, Span<double> values)
    {
        TensorPrimitives.Add(RowsOf(column), firstRow, rows);
        ValuesOf(column).CopyTo(values);
        return EntriesOf(column);
    }

    internal override void AddGram(Column w, Column scratch, SymmetricMatrix gram, Column sums)
    {
        if (!sums.IsEmpty)
        {
            AddTranspose(OneThread, w, sums);
        }

        scratch.Span.Clear();
        for (int j = 0; j < Columns; j++)
        {
            Checkpoint.Pass((double)Columns * Entries);
            for (int at = _starts[j]; at < _starts[j + 1]; at++)
            {
                scratch[_rows[at]] = w[_rows[at]] * _values[at];
            }

            for (int k = 0; k <= j; k++)
            {
                gram[j, k] += Sum(k, scratch);
            }

            foreach (int row in RowsOf(j))
            {
                scratch[row] = 0;
            }
        }
    }

    internal override void CopyColumn(int column, int firstRow, Column result)
    {
        ReadOnlySpan<int> rows = RowsOf(column);
        ReadOnlySpan<double> values = ValuesOf(column);
        result.Span.Clear();
        int found = rows.BinarySearch(firstRow);
        for (int k = found < 0 ? ~found : found; k < rows.Length && rows[k] < firstRow + result.Length; k++)
        {
            result[rows[k] - firstRow] = values[k];
        }
    }

    /// <summary>The same entries, row by row.</summary>
    internal SparseRows ByRows()
    {
        SparseMatrix transposed = Transposed();
        return new SparseRows(Columns, transposed._starts, transposed._rows, transposed._values);
    }

    private protected override Matrix Gather(ReadOnlySpan<int> columns, ReadOnlySpan<double> factors)
    {
        int[] starts = new int[columns.Length + 1];
        for (int j = 0; j < columns.Length; j++)
        {
            starts[j + 1] = checked(starts[j] + RowsOf(columns[j]).Length);
        }

        int[] rows = new int[starts[^1]];
        double[] values = new double[starts[^1]];
        for (int j = 0; j < columns.Length; j++)
        {
            RowsOf(columns[j]).CopyTo(rows.AsSpan(starts[j]));
            TensorPrimitives.Multiply(ValuesOf(columns[j]), factors[j], values.AsSpan(starts[j]));
        }

        Require.Vector(values, values.Length, "the scaled matrix");
        return new SparseMatrix(Rows, columns.Length, (starts, rows, values));
    }

    private protected override Matrix GatherRows(ReadOnlySpan<int> rows) =>
        ((SparseMatrix)Transposed().SelectColumns(rows)).Transposed();

    private static SparseMatrix Build(
        int rows, int columns, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices,
        ReadOnlySpan<double> values)
    {
        Require.Indices(rowIndices, Require.AtLeast(rows, 1));
        Require.Indices(columnIndices, Require.AtLeast(columns, 1));
        Require.Vector(values, values.Length);
        var compressed = Compression.ByColumn(columns, rowIndices, columnIndices, values);
        return Require.FirstNotFinite(compressed.Values) < 0
            ? new SparseMatrix(rows, columns, compressed)
            : throw new ArgumentException("values has repeated entries whose sum is not finite.", nameof(values));
    }

    private SparseMatrix Transposed() => FromCompressedRows(Columns, Rows, _starts, _rows, _values);

    [MethodImpl(Compile.Inline)]
    private ReadOnlySpan<int> RowsOf(int column) => _rows.AsSpan(_starts[column].._starts[column + 1]);

    [MethodImpl(Compile.Inline)]
    private ReadOnlySpan<double> ValuesOf(int column) => _values.AsSpan(_starts[column].._starts[column + 1]);

    /// <summary>Σ a·y over one column, in four sums that do not wait for each other.</summary>
    [MethodImpl(Compile.Inline)]
    private double Sum(int column, Column y)
    {
        ref int rows = ref MemoryMarshal.GetArrayDataReference(_rows);
        ref double values = ref MemoryMarshal.GetArrayDataReference(_values);
        (nint k, nint end) = (_starts[column], _starts[column + 1]);
        double a = 0, b = 0, c = 0, d = 0;
        for (; k + 3 < end; k += 4)
        {
            a += Unsafe.Add(ref values, k) * y[Unsafe.Add(ref rows, k)];
            b += Unsafe.Add(ref values, k + 1) * y[Unsafe.Add(ref rows, k + 1)];
            c += Unsafe.Add(ref values, k + 2) * y[Unsafe.Add(ref rows, k + 2)];
            d += Unsafe.Add(ref values, k + 3) * y[Unsafe.Add(ref rows, k + 3)];
        }

        for (; k < end; k++)
        {
            a += Unsafe.Add(ref values, k) * y[Unsafe.Add(ref rows, k)];
        }

        return a + b + (c + d);
    }

    private readonly struct TransposeJobs(SparseMatrix matrix, Column y, Column result, int jobs) : IJobs
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run(int job)
        {
            int end = (int)((job + 1L) * matrix.Columns / jobs);
            for (int j = (int)((long)job * matrix.Columns / jobs); j < end; j++)
            {
                result[j] += matrix.Sum(j, y);
            }

            return default;
        }
    }
}
