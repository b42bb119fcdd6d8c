using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>
/// The nonzeros of the working set in the order of its slots, over the rows of all the losses. Each column is padded to
/// a multiple of four entries, so that its loops have no tails. While all are ±1, as with indicators, each
/// column has its 1s first and then its −1s, and no value is read. That makes a path on many rows a quarter faster.
/// </summary>
internal sealed unsafe class PackedColumns(SmoothLosses losses, WorkingSet set)
{
    private const int Group = 4;

    private readonly int[] _starts = GC.AllocateArray<int>(losses.Norms.Length + 1, pinned: true);

    // By slot, where its −1s begin.
    private readonly int[] _turns = GC.AllocateArray<int>(losses.Norms.Length, pinned: true);
    private int[] _rows = [];
    private Column _values, _weighted;
    private int _count;
    private bool _areSigns;

    /// <summary>Starts again, with room for so many entries. Those that stay unused cost nothing.</summary>
    public PackedColumns Clear(long entries)
    {
        (_count, _areSigns) = (0, true);
        long room = entries + (2L * Group * losses.Norms.Length);
        if (room > _rows.Length)
        {
            _rows = GC.AllocateUninitializedArray<int>(checked((int)room), pinned: true);
            (_values, _weighted) = (Column.Reserve(_rows.Length), Column.Reserve(_rows.Length));
        }

        return this;
    }

    /// <summary>The columns, after packing those that have joined the set.</summary>
    [MethodImpl(Compile.Inline)]
    public View Updated()
    {
        if (_count < set.Count)
        {
            Pack();
        }

        return new(this);
    }

    [MethodImpl(Compile.HotLoop)]
    private void Pack()
    {
        for (int at = _starts[_count]; _count < set.Count; _starts[++_count] = at)
        {
            foreach (LossBlock block in losses.Blocks)
            {
                at += block.Matrix.CopyEntries(set.Columns[_count], block.First, _rows.AsSpan(at), _values.Span[at..]);
            }

            _areSigns = _areSigns && !_values.Span[_starts[_count]..at].ContainsAnyExcept(1, -1);
            int turn = _areSigns ? SortSigns(_starts[_count], at) : at, aligned = Pad(turn, at);
            (_turns[_count], at) = (aligned, at + aligned - turn);
            at = Pad(at, at);
        }
    }

    /// <summary>
    /// Puts the 1s before the −1s, each still in the order of their rows, and returns where those begin.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private int SortSigns(int first, int end)
    {
        (int turn, int negatives) = (first, 0);
        for (int e = first; e < end; e++)
        {
            (_rows[turn], _weighted[first + negatives]) = (_rows[e], _rows[e]);
            (turn, negatives) = _values[e] > 0 ? (turn + 1, negatives) : (turn, negatives + 1);
        }

        for (int e = first; e < end; e++)
        {
            (_rows[e], _values[e]) = e < turn ? (_rows[e], 1) : ((int)_weighted[first + e - turn], -1);
        }

        return turn;
    }

    /// <summary>Inserts zeros at a place up to the next multiple of four, which it returns.</summary>
    private int Pad(int at, int end)
    {
        int aligned = (at + Group - 1) & -Group;
        _rows.AsSpan(at..end).CopyTo(_rows.AsSpan(aligned));
        _values.Span[at..end].CopyTo(_values.Span[aligned..]);
        for (; at < aligned; at++)
        {
            (_rows[at], _values[at]) = (losses.Count + (at % Group), 0);
        }

        return aligned;
    }

    /// <summary>The loops over one column.</summary>
    public readonly struct View(PackedColumns owner)
    {
        public readonly int* Starts = (int*)Unsafe.AsPointer(ref owner._starts[0]);
        public readonly int* Rows = (int*)Unsafe.AsPointer(ref owner._rows[0]);
        public readonly double* Values = (double*)Unsafe.AsPointer(ref owner._values[0]);

        /// <summary>h·a, as last weighed.</summary>
        public readonly double* Weighted = (double*)Unsafe.AsPointer(ref owner._weighted[0]);

        private readonly int* _turns = owner._areSigns ? (int*)Unsafe.AsPointer(ref owner._turns[0]) : null;

        /// <summary>Σ a·y, for a y that is 0 past its rows.</summary>
        [MethodImpl(Compile.Inline)]
        public double Dot(int slot, Column y) => _turns is null
            ? Dot(slot, Values, y)
            : Sum(Starts[slot], _turns[slot], y) - Sum(_turns[slot], Starts[slot + 1], y);

        [MethodImpl(Compile.Inline)]
        public double Dot(int slot, double* entries, Column y)
        {
            double a = 0, b = 0, c = 0, d = 0;
            for (nint e = Starts[slot], end = Starts[slot + 1]; e < end; e += Group)
            {
                a = double.MultiplyAddEstimate(entries[e], y[Rows[e]], a);
                b = double.MultiplyAddEstimate(entries[e + 1], y[Rows[e + 1]], b);
                c = double.MultiplyAddEstimate(entries[e + 2], y[Rows[e + 2]], c);
                d = double.MultiplyAddEstimate(entries[e + 3], y[Rows[e + 3]], d);
            }

            return a + b + (c + d);
        }

        /// <summary>y += scale·a. It may spoil the line past the rows of y.</summary>
        [MethodImpl(Compile.Inline)]
        public void Add(int slot, double scale, Column y)
        {
            if (_turns is not null)
            {
                Shift(Starts[slot], _turns[slot], scale, y);
                Shift(_turns[slot], Starts[slot + 1], -scale, y);
                return;
            }

            for (nint e = Starts[slot], end = Starts[slot + 1]; e < end; e += Group)
            {
                y[Rows[e]] += scale * Values[e];
                y[Rows[e + 1]] += scale * Values[e + 1];
                y[Rows[e + 2]] += scale * Values[e + 2];
                y[Rows[e + 3]] += scale * Values[e + 3];
            }
        }

        /// <summary>Writes h·a, and gives Σ h·a and Σ h·a².</summary>
        [MethodImpl(Compile.Inline)]
        public double Weigh(int slot, Column h, out double squares)
        {
            double sum = 0, squared = 0;
            for (nint e = Starts[slot], end = Starts[slot + 1]; e < end; e += 2)
            {
                double a = Weighted[e] = Values[e] * h[Rows[e]], b = Weighted[e + 1] = Values[e + 1] * h[Rows[e + 1]];
                sum += a + b;
                squared += (a * Values[e]) + (b * Values[e + 1]);
            }

            squares = squared;
            return sum;
        }

        [MethodImpl(Compile.Inline)]
        private double Sum(nint e, nint end, Column y)
        {
            double even = 0, odd = 0;
            for (; e < end; e += Group)
            {
                even += y[Rows[e]] + y[Rows[e + 1]];
                odd += y[Rows[e + 2]] + y[Rows[e + 3]];
            }

            return even + odd;
        }

        [MethodImpl(Compile.Inline)]
        private void Shift(nint e, nint end, double by, Column y)
        {
            for (; e < end; e += Group)
            {
                y[Rows[e]] += by;
                y[Rows[e + 1]] += by;
                y[Rows[e + 2]] += by;
                y[Rows[e + 3]] += by;
            }
        }
    }
}
