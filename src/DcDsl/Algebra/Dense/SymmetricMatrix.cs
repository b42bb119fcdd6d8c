using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>A dense positive semidefinite matrix H, and the Cholesky factor of H plus a diagonal.</summary>
/// <param name="capacity">The most rows.</param>
/// <param name="isCleared">Whether H starts as 0. If not, the memory that a smaller one leaves costs nothing.</param>
internal sealed class SymmetricMatrix(int capacity, bool isCleared = true)
{
    private const int Panel = 4;

    // A pivot this small beside its diagonal entry is rounding alone.
    private const double LostShare = 8 * Simd.Epsilon;

    private readonly Column _lower = Square(capacity, isCleared);
    private readonly Column _factor = Square(capacity, isCleared);
    private readonly Column _inversePivots = Column.Allocate(capacity);
    private int _stride = Column.Padded(capacity);

    /// <summary>The rows in use, up to the capacity. Changing it spoils the entries.</summary>
    public int Size { get; set => (field, _stride) = (value, Column.Padded(value)); } = capacity;

    /// <summary>An entry. Only those with column ≤ row are read.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(Compile.Inline)]
        get => ref _lower[(row * _stride) + column];
    }

    /// <summary>A row up to the diagonal.</summary>
    public Column Row(int row) => _lower.Slice(row * _stride, row + 1);

    public void Clear() => _lower.Span[..(Size * _stride)].Clear();

    public void Add(in CrossProducts products) => products.AddTo(_lower, _stride);

    public void WriteDiagonal(Column result)
    {
        for (int j = 0; j < Size; j++)
        {
            result[j] = this[j, j];
        }
    }

    /// <summary>Factors H + D, for a D that makes it definite. A pivot that rounding still loses gives 0.</summary>
    public void Factor(Column diagonal) => TryFactor(diagonal, [], leastShare: double.NaN);

    /// <summary>
    /// Factors H + D, without the held unknowns, as UUᵀ. It goes from the last unknown to the first, so that a column
    /// of U lies where a row of H does. Returns false at a pivot that is no more than a share of its diagonal entry.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public bool TryFactor(Column diagonal, ReadOnlySpan<bool> held, double leastShare)
    {
        for (int top = Size - 1; top >= 0; top -= Panel)
        {
            Checkpoint.Pass((double)Size * Size * Size);
            Simd.RunWhole(new PanelLoop(this, top), 0, Column.Padded(top + 1));
            for (int row = top; row > top - Panel && row >= 0; row--)
            {
                double pivot = FactorRow(row)[row] + diagonal[row], whole = this[row, row] + diagonal[row];
                for (int done = row + 1; done <= top; done++)
                {
                    pivot -= FactorRow(done)[row] * FactorRow(done)[row];
                }

                bool isHeld = !held.IsEmpty && held[row];
                if (!isHeld && pivot <= leastShare * whole)
                {
                    return false;
                }

                _inversePivots[row] = !isHeld && pivot > LostShare * whole ? 1 / Math.Sqrt(pivot) : 0;
                Simd.RunWhole(new FinishLoop(this, row, top), 0, Column.Padded(row));
            }
        }

        return true;
    }

    /// <summary>
    /// Lets a held unknown join the factor. All those before it must be held too. Returns false if it has no pivot.
    /// </summary>
    /// <param name="row">The unknown.</param>
    /// <param name="entries">Its entries of H with the later unknowns, and 0 up to it. They are spoilt.</param>
    /// <param name="diagonal">Its entry of H + D.</param>
    [MethodImpl(Compile.HotLoop)]
    public bool TryInsert(int row, Column entries, double diagonal)
    {
        HalfSolve(entries);
        for (int later = row + 1; later < Size; later++)
        {
            FactorRow(later)[row] = entries[later];
            diagonal -= entries[later] * entries[later];
        }

        _inversePivots[row] = diagonal > 0 ? 1 / Math.Sqrt(diagonal) : 0;
        return diagonal > 0;
    }

    /// <summary>Holds an unknown of the factor. Givens rotations fold its column of U into those before it.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Remove(int row, Column scratch)
    {
        scratch.CopyFrom(FactorRow(row));
        _inversePivots[row] = 0;
        for (int earlier = row - 1; earlier >= 0; earlier--)
        {
            double tangent = scratch[earlier] * _inversePivots[earlier];
            if (tangent != 0)
            {
                double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
                _inversePivots[earlier] *= cosine;
                Simd.RunWhole(
                    new RotateLoop(FactorRow(earlier), scratch, cosine, cosine * tangent), 0, Column.Padded(earlier));
            }
        }
    }

    /// <summary>Overwrites b with the solution of the factored system.</summary>
    public void Solve(Column b)
    {
        HalfSolve(b);
        FinishSolve(b);
    }

    /// <summary>Overwrites b with U⁻ᵀb.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void FinishSolve(Column b)
    {
        for (int first = 0; first < Size; first += Column.PerLine)
        {
            int end = Math.Min(Size, first + Column.PerLine);
            Simd.RunWhole(new GatherLoop(this, b, first, end), 0, first);
            Substitute(b, first, end - first, step: 1, along: _stride, across: 1);
        }
    }

    /// <summary>Overwrites b with U⁻¹b.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void HalfSolve(Column b)
    {
        // A cache line of unknowns is solved one by one, and meets those before it a register at a time.
        for (int first = _stride - Column.PerLine; first >= 0; first -= Column.PerLine)
        {
            int end = Math.Min(Size, first + Column.PerLine);
            Substitute(b, end - 1, end - first, step: -1, along: -1, across: -_stride);
            Simd.RunWhole(new SpreadLoop(this, b, first, end), 0, first);
        }
    }

    private static Column Square(int size, bool isCleared) =>
        isCleared ? Column.Allocate(size * Column.Padded(size)) : Column.Reserve(size * Column.Padded(size));

    /// <summary>
    /// Solves a triangle on the diagonal, from one unknown on, two at a time. In the factor, <paramref name="along"/>
    /// leads to the next equation, and <paramref name="across"/> to the next unknown.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void Substitute(Column b, int first, int count, int step, int along, int across)
    {
        Column u = _factor.Slice(first * (_stride + 1), 0), x = b.Slice(first, 0);
        Column inverses = _inversePivots.Slice(first, 0);
        for (int k = 0; k < count; k += 2)
        {
            double one = x[k * step] *= inverses[k * step];
            if (k + 1 == count)
            {
                return;
            }

            int next = (k + 1) * step, at = ((k + 1) * along) + (k * across);
            double two = x[next] = (x[next] - (u[at] * one)) * inverses[next];
            for (int later = k + 2; later < count; later++)
            {
                (next, at) = (next + step, at + along);
                x[next] -= (u[at] * one) + (u[at + across] * two);
            }
        }
    }

    /// <summary>A column of U, above the diagonal. What follows that is never read as part of U.</summary>
    [MethodImpl(Compile.Inline)]
    private Column FactorRow(int row) => _factor.Slice(row * _stride, _stride);

    /// <summary>Starts the four rows from the top one down: H, less what the finished rows account for.</summary>
    private readonly struct PanelLoop(SymmetricMatrix matrix, int top) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column lower = matrix._lower, factor = matrix._factor;
            int stride = matrix._stride, limit = matrix.Size * stride;
            int a = top, b = Math.Max(a - 1, 0), c = Math.Max(a - 2, 0), d = Math.Max(a - 3, 0);

            // Four sums alone would wait for each other. A cache line holds two registers, unless it is one.
            bool isPair = TV.Count < Column.PerLine;
            for (int i = start; i < end; i += isPair ? 2 * TV.Count : TV.Count)
            {
                TV sa = default, sb = default, sc = default, sd = default;
                TV ta = default, tb = default, tc = default, td = default;
                for (int at = (a + 1) * stride; at < limit; at += stride)
                {
                    Column row = factor.Slice(at, 0);
                    TV one = row.Load<TV>(i), two = isPair ? row.Load<TV>(i + TV.Count) : default;
                    Add(row.Broadcast<TV>(a), one, two, ref sa, ref ta);
                    Add(row.Broadcast<TV>(b), one, two, ref sb, ref tb);
                    Add(row.Broadcast<TV>(c), one, two, ref sc, ref tc);
                    Add(row.Broadcast<TV>(d), one, two, ref sd, ref td);
                }

                Write(lower, factor, (a * stride) + i, sa, ta);
                Write(lower, factor, (b * stride) + i, sb, tb);
                Write(lower, factor, (c * stride) + i, sc, tc);
                Write(lower, factor, (d * stride) + i, sd, td);
            }

            return default;
        }

        [MethodImpl(Compile.Inline)]
        private static void Add<TV>(TV entry, TV one, TV two, ref TV first, ref TV second)
            where TV : unmanaged, ILanes<TV>
        {
            first = TV.MultiplyAdd(one, entry, first);
            if (TV.Count < Column.PerLine)
            {
                second = TV.MultiplyAdd(two, entry, second);
            }
        }

        [MethodImpl(Compile.Inline)]
        private static void Write<TV>(Column lower, Column factor, int at, TV first, TV second)
            where TV : unmanaged, ILanes<TV>
        {
            factor.Store(at, lower.Load<TV>(at) - first);
            if (TV.Count < Column.PerLine)
            {
                factor.Store(at + TV.Count, lower.Load<TV>(at + TV.Count) - second);
            }
        }
    }

    /// <summary>Takes the earlier rows of its panel off a row, and divides it by its pivot.</summary>
    private readonly struct FinishLoop(SymmetricMatrix matrix, int row, int top) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column entries = matrix.FactorRow(row);
            TV inverse = matrix._inversePivots.Broadcast<TV>(row);
            for (int i = start; i < end; i += TV.Count)
            {
                TV value = entries.Load<TV>(i);
                for (int done = row + 1; done <= top; done++)
                {
                    value -= matrix.FactorRow(done).Broadcast<TV>(row) * matrix.FactorRow(done).Load<TV>(i);
                }

                entries.Store(i, value * inverse);
            }

            return default;
        }
    }

    /// <summary>Takes the solved unknowns from first to last off the entries of b before them.</summary>
    private readonly struct SpreadLoop(SymmetricMatrix matrix, Column b, int first, int last) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int i = start; i < end; i += TV.Count)
            {
                TV value = b.Load<TV>(i);
                for (int row = last - 1; row >= first; row--)
                {
                    value -= b.Broadcast<TV>(row) * matrix.FactorRow(row).Load<TV>(i);
                }

                b.Store(i, value);
            }

            return default;
        }
    }

    /// <summary>Takes the solved unknowns before first off the entries of b from first to last.</summary>
    private readonly struct GatherLoop(SymmetricMatrix matrix, Column b, int first, int last) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int row = first; row < last && start < end; row++)
            {
                Column entries = matrix.FactorRow(row);
                TV sum = default;
                for (int i = start; i < end; i += TV.Count)
                {
                    sum += entries.Load<TV>(i) * b.Load<TV>(i);
                }

                b[row] -= TV.Sum(sum);
            }

            return default;
        }
    }
}
