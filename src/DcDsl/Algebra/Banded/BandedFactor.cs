using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// UᵀDU for a diagonal plus weighted banded rows, built one row at a time by square-root-free rotations. Forming the
/// normal equations instead would round the diagonal away beside heavy rows.
/// </summary>
internal sealed class BandedFactor(int size, int bandwidth)
{
    private readonly Column _pivots = Column.Allocate(size + bandwidth);
    private readonly Column _upper = Column.Allocate(checked((size + bandwidth) * bandwidth));
    private readonly Column _row = Column.Allocate(bandwidth + 1);

    /// <summary>D. Set it to the diagonal after <see cref="Clear"/>, and before adding rows.</summary>
    public Column Pivots => _pivots.Slice(0, size);

    public void Clear()
    {
        _pivots.Span.Clear();
        _upper.Span.Clear();
    }

    /// <summary>Adds weights[i]·rrᵀ for each i in a range, where r is the stencil placed at i. No i may fall.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void AddRows(int start, int end, Column weights, Column stencil)
    {
        for (int i = start; i < end; i++)
        {
            AddRow(i, weights[i], stencil);
        }
    }

    [MethodImpl(Compile.Inline)]
    private void AddRow(int first, double weight, Column stencil)
    {
        Column row = _row;
        int band = bandwidth;
        for (int k = 0; k <= band; k++)
        {
            row[k] = k < stencil.Length ? stencil[k] : 0;
        }

        for (int k = 0; k <= band && weight > 0; k++)
        {
            double entry = row[k], old = _pivots[first + k], pivot = old + (weight * entry * entry);
            if (pivot == 0)
            {
                continue;
            }

            _pivots[first + k] = pivot;
            double inverse = 1 / pivot, keep = old * inverse, take = weight * entry * inverse;
            weight *= keep;
            for (int next = k + 1, at = (first + k) * band; next <= band; next++, at++)
            {
                double value = row[next];
                row[next] = value - (entry * _upper[at]);
                _upper[at] = (keep * _upper[at]) + (take * value);
            }
        }
    }

    /// <summary>Overwrites b with the solution. An unknown that no row touches is held still.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Solve(Column b)
    {
        int band = bandwidth, length = size;
        Column upper = _upper, pivots = _pivots;
        for (int i = 0; i < length; i++)
        {
            double value = b[i];
            for (int k = Math.Min(band, i); k >= 1; k--)
            {
                value -= upper[((i - k) * band) + k - 1] * b[i - k];
            }

            b[i] = value;
        }

        for (int i = length - 1; i >= 0; i--)
        {
            double value = pivots[i] > 0 ? b[i] / pivots[i] : 0;
            for (int k = Math.Min(band, length - 1 - i); k >= 1; k--)
            {
                value -= upper[(i * band) + k - 1] * b[i + k];
            }

            b[i] = value;
        }
    }
}
