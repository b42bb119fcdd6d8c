using System.Runtime.CompilerServices;

namespace DcDsl.Maps;

/// <summary>Forward differences of some order. Order 0 is the identity.</summary>
internal sealed class DifferenceMap(int order) : RowMap
{
    /// <summary>One row's nonzeros: alternating binomial coefficients.</summary>
    public Column Coefficients { get; } = Binomials(order);

    internal override int Bandwidth => order;

    internal override int Rows => Columns - order;

    internal override double GramCost => 1;

    internal override void AddTranspose(Column y, Column result)
    {
        if (order == 0)
        {
            Team.Add(result, 1, y, result);
            return;
        }

        // Dᵀy is ± the same difference of y with zeros put at both ends.
        Column padded = Line.RowScratch;
        padded.Span[..order].Clear();
        y.Span.CopyTo(padded.Span[order..]);
        padded.Span.Slice(order + Rows, order).Clear();
        Team.Run(new StencilLoop(padded, order, order % 2 == 0 ? 1 : -1, result), Columns);
    }

    internal override void Image(Column direction, Column result)
    {
        if (order == 0)
        {
            result.CopyFrom(direction.Slice(0, Rows));
            return;
        }

        Team.Clear(result);
        Team.Run(new StencilLoop(direction, order, 1, result), Rows);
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

    internal override void AddGram(Column weights, SymmetricMatrix gram)
    {
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j <= order; j++)
            {
                for (int k = 0; k <= j; k++)
                {
                    gram[i + j, i + k] += weights[i] * Coefficients[j] * Coefficients[k];
                }
            }
        }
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

    private readonly struct StencilLoop(Column source, int order, double sign, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV factor = TV.Broadcast(sign);
            for (int i = start; i < end; i += TV.Count)
            {
                result.Store(i, TV.MultiplyAdd(factor, Stencil.Difference<TV>(source, i, order), result.Load<TV>(i)));
            }

            return default;
        }
    }
}
