using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Keeps H itself for the dense columns that have been in the working set, each in a slot. A move then costs one
/// entry a slot, however many rows there are.
/// </summary>
internal sealed class GramResponse : Response
{
    // With a factor of the same size, this takes 100 MB.
    private const int MostSlots = 2048;

    // Every move pays for the slots that have left the working set. Past this multiple of it, they are given up.
    private const double MostSurplus = 1.5;

    private readonly RowMetric _metric;
    private readonly Team _team = new();
    private readonly int _rows;
    private readonly int _stride;
    private readonly Column _entries;

    // By column, its slot plus 1, or 0; by slot, its column; and by place in the working set, its slot.
    private readonly int[] _slotOf, _columnOf, _slots;

    // By slot: the mean, what rounding leaves of Σ h·(a − mean), Hδ, and H times the move being tried.
    private readonly Column _means, _sums, _product, _guess;
    private int _count;
    private int _version;

    private GramResponse(RowMetric metric, int rows, int features, int capacity)
    {
        (_metric, _rows, Capacity, _stride) = (metric, rows, capacity, Column.Padded(capacity));
        (_entries, _means, _sums) = (Column.Reserve(capacity * _stride), Slots(), Slots());
        (_product, _guess) = (Slots(), Slots());
        (_slotOf, _columnOf, _slots) = (new int[features], new int[capacity], new int[capacity]);

        Column Slots() => Column.Allocate(capacity);
    }

    public int Capacity { get; }

    /// <summary>The slots that hold products under the present metric.</summary>
    public int Count => _version == _metric.Version ? _count : 0;

    /// <summary>One for dense losses. It holds no more entries than they do.</summary>
    public static GramResponse? For(RowMetric metric, int rows, int features)
    {
        int capacity = Math.Min(Math.Min(features, MostSlots), (int)Math.Sqrt((double)rows * features));
        return Array.TrueForAll(metric.Blocks, block => block.IsDense) ? new(metric, rows, features, capacity) : null;
    }

    /// <summary>The visits that the products of so many new columns cost, among themselves and with old ones.</summary>
    public static double Price(int added, int old) => added * (old + (added / 2.0)) / DenseMatrix.GramSpeed;

    /// <summary>The visits that it would take to hold some columns; infinite if it cannot.</summary>
    public double Price(ReadOnlySpan<int> columns)
    {
        bool fits = columns.Length <= Capacity && Array.TrueForAll(_metric.Blocks, static block => block.IsDense);
        int missing = Missing(columns);
        return fits ? Price(missing, columns.Length - missing) : double.PositiveInfinity;
    }

    /// <summary>The entry of H for two places.</summary>
    public double this[int one, int other]
    {
        [MethodImpl(Compile.Inline)]
        get => _entries[(_slots[one] * _stride) + _slots[other]];
    }

    public override void Begin(ReadOnlySpan<int> columns)
    {
        if (Count == 0 || _count + Missing(columns) > Math.Min(Capacity, MostSurplus * columns.Length))
        {
            KeepOnly(Count == 0 ? [] : columns);
        }

        int old = _count;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            if (_slotOf[j] == 0)
            {
                (_columnOf[_count], _means[_count], _sums[_count]) = (j, _metric.Means[j], 0);
                _slotOf[j] = ++_count;
            }

            _slots[k] = _slotOf[j] - 1;
        }

        _version = _metric.Version;
        Extend(old);
        _product.Span.Clear();
    }

    public override double Slope(int place, int column) => _product[_slots[place]];

    [MethodImpl(Compile.HotLoop)]
    public override void Move(int place, int column, double move) => AddRow(place, move, _product);

    [MethodImpl(Compile.HotLoop)]
    public override double Guess(ReadOnlySpan<int> columns, Column moves)
    {
        _guess.Span.Clear();
        for (int k = 0; k < columns.Length; k++)
        {
            if (moves[k] != 0)
            {
                AddRow(k, moves[k], _guess);
            }
        }

        double rise = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            rise += moves[k] * (_product[_slots[k]] + (_guess[_slots[k]] / 2));
        }

        return rise;
    }

    public override void TakeGuess() => _team.Add(_product, 1, _guess, _product);

    // What lies past the last slot is never read as a slope.
    [MethodImpl(Compile.Inline)]
    private void AddRow(int place, double scale, Column result)
    {
        _team.Add(result, scale, _entries.Slice(_slots[place] * _stride, Column.Padded(_count)), result);
        Visits += (double)_count / _rows;
    }

    private int Missing(ReadOnlySpan<int> columns)
    {
        int missing = 0;
        foreach (int j in columns)
        {
            missing += Count == 0 || _slotOf[j] == 0 ? 1 : 0;
        }

        return missing;
    }

    /// <summary>Works out the rows and columns of H from one slot on.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Extend(int first)
    {
        if (first == _count)
        {
            return;
        }

        for (int a = first; a < _count; a++)
        {
            _entries.Span.Slice(a * _stride, _count).Clear();
        }

        foreach (LossBlock block in _metric.Blocks)
        {
            (block.Products(_count) with { Chosen = _columnOf, Centres = _means, Sums = _sums })
                .AddTo(_entries, _stride, first);
        }

        for (int b = 0; b < _count; b++)
        {
            for (int a = Math.Max(first, b); a < _count; a++)
            {
                _entries[(b * _stride) + a] = _entries[(a * _stride) + b] -= _means[b] * _sums[a];
            }
        }

        Visits += Price(_count - first, first);
    }

    /// <summary>Gives up the slots of other columns, and closes the gaps.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void KeepOnly(ReadOnlySpan<int> columns)
    {
        // The working set is in rising order.
        int[] kept = _slots;
        int count = 0;
        for (int slot = 0; slot < _count; slot++)
        {
            int j = _columnOf[slot];
            _slotOf[j] = 0;
            if (columns.BinarySearch(j) >= 0)
            {
                (kept[count], _columnOf[count], _means[count]) = (slot, j, _means[slot]);
                _slotOf[j] = ++count;
            }
        }

        for (int a = 0; a < count; a++)
        {
            Column from = _entries.Slice(kept[a] * _stride, _count), to = _entries.Slice(a * _stride, count);
            for (int b = 0; b < count; b++)
            {
                to[b] = from[kept[b]];
            }
        }

        _count = count;
    }
}
