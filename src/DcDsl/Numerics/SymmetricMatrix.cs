using System.Runtime.CompilerServices;

namespace DcDsl.Numerics;

/// <summary>A dense positive semidefinite matrix H, and the Cholesky factor of H plus a diagonal.</summary>
internal sealed class SymmetricMatrix(int size)
{
    private readonly int _stride = Column.Padded(size);
    private readonly Column _lower = Column.Allocate(size * Column.Padded(size));
    private readonly Column _factor = Column.Allocate(size * Column.Padded(size));
    private readonly Column _inversePivots = Column.Allocate(size);

    public int Size => size;

    /// <summary>An entry. Only those with column ≤ row are read.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(Compile.Inline)]
        get => ref _lower[(row * _stride) + column];
    }

    /// <summary>A row up to the diagonal.</summary>
    public Column Row(int row) => _lower.Slice(row * _stride, row + 1);

    public void Clear() => _lower.Span.Clear();

    /// <summary>
    /// Factors H + damping·diag(scales). An unknown whose pivot is lost to rounding, as with a zero or duplicate
    /// column, is held still.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public void Factor(double damping, Column scales)
    {
        for (int row = 0; row < size; row++)
        {
            Row(row).Span.CopyTo(FactorRow(row).Span);
            FactorRow(row)[row] += damping * scales[row];
        }

        // Column by column, so that the dot products of one column do not wait for each other.
        for (int column = 0; column < size; column++)
        {
            Column pivotRow = FactorRow(column);
            double diagonal = pivotRow[column], pivot = diagonal - Dot(pivotRow, pivotRow, column);
            double inverse = _inversePivots[column] = pivot > 8 * Simd.Epsilon * diagonal ? 1 / Math.Sqrt(pivot) : 0;
            pivotRow.Span[column..].Clear();
            Simd.RunWhole(new EliminateLoop(this, column, inverse), 0, Column.Padded(column));
        }
    }

    /// <summary>Overwrites b with the solution of the factored system.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Solve(Column b)
    {
        for (int row = 0; row < size; row++)
        {
            b[row] = (b[row] - Dot(FactorRow(row), b, row)) * _inversePivots[row];
        }

        for (int row = size - 1; row >= 0; row--)
        {
            Column factor = FactorRow(row);
            double value = b[row] *= _inversePivots[row];
            for (int column = 0; column < row; column++)
            {
                b[column] -= value * factor[column];
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static double Dot(Column a, Column b, int length)
    {
        double even = 0, odd = 0;
        int i = 0;
        for (; i + 1 < length; i += 2)
        {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }

        return even + odd + (i < length ? a[i] * b[i] : 0);
    }

    [MethodImpl(Compile.Inline)]
    private Column FactorRow(int row) => _factor.Slice(row * _stride, _stride);

    /// <summary>Finishes one column of the factor. The pivot's row is zero from the diagonal on.</summary>
    private readonly struct EliminateLoop(SymmetricMatrix matrix, int column, double inverse) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column pivotRow = matrix.FactorRow(column);
            for (int row = column + 1; row < matrix.Size; row++)
            {
                Column entries = matrix.FactorRow(row);
                TV sum = default;
                for (int i = start; i < end; i += TV.Count)
                {
                    sum += entries.Load<TV>(i) * pivotRow.Load<TV>(i);
                }

                entries[column] = (entries[column] - TV.Sum(sum)) * inverse;
            }

            return default;
        }
    }
}
