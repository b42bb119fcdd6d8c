using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Maps;

/// <summary>Forward differences of some order. Order 0 is the identity.</summary>
internal sealed class DifferenceMap(int order) : RowMap
{
    /// <summary>Alternating binomial coefficients.</summary>
    internal override Column Coefficients { get; } = Binomials(order);

    internal override Structure Structure => order == 0 ? Structure.Diagonal : Structure.Banded;

    internal override int Bandwidth => order;

    internal override int Rows => Columns - order;

    internal override void AddTranspose(Column y, Column result)
    {
        if (order == 0)
        {
            Team.Add(result, 1, y, result);
            return;
        }

        // Dᵀy is ± the same difference of y with zeros put at both ends.
        Column padded = Domain.RowScratch;
        padded.Span[..order].Clear();
        y.Span.CopyTo(padded.Span[order..]);
        padded.Span.Slice(order + Rows, order).Clear();
        Team.Run(new StencilLoop(padded, order, order % 2 == 0 ? 1 : -1, result, result), Columns);
    }

    internal override void Image(Column direction, Column result)
    {
        if (order == 0)
        {
            result.CopyFrom(direction.Slice(0, Rows));
            return;
        }

        Team.Run(new StencilLoop(direction, order, 1, default, result), Rows);
    }

    internal override void ColumnSquares(Column weights, bool uniform, Column result)
    {
        Team.Clear(result);
        for (int k = 0; k <= order; k++)
        {
            Column shifted = result.Slice(k, Rows);
            Team.Add(shifted, Coefficients[k] * Coefficients[k], weights, shifted);
        }
    }

    internal override Column Aimed(Column scratch) => order == 0 ? Direction.Slice(0, Rows) : base.Aimed(scratch);

    internal override SparseMatrix Nonzeros()
    {
        int length = order + 1;
        IEnumerable<int> entries = Enumerable.Range(0, Rows * length);
        return SparseMatrix.FromTriplets(
            Rows,
            Columns,
            [.. entries.Select(k => k / length)],
            [.. entries.Select(k => (k / length) + (k % length))],
            [.. entries.Select(k => Coefficients[k % length])]);
    }

    private protected override void Allocate(int? dataRows)
    {
        if (Rows < 1)
        {
            throw Require.Range(nameof(order), $"below the number of unknowns, {Columns}", order);
        }
    }

    private static Column Binomials(int order)
    {
        Column row = Column.Ones(order + 1);
        for (int k = order; k > 0; k--)
        {
            row[k - 1] = -row[k] * k / (order - k + 1);
        }

        return row;
    }

    private readonly struct StencilLoop(Column source, int order, double sign, Column addend, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV factor = TV.Broadcast(sign);
            for (int i = start; i < end; i += TV.Count)
            {
                TV rest = addend.IsEmpty ? default : addend.Load<TV>(i);
                result.Store(i, TV.MultiplyAdd(factor, Stencil.Difference<TV>(source, i, order), rest));
            }

            return default;
        }
    }
}
