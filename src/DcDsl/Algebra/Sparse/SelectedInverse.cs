using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// The entries of H⁻¹ in the pattern of its factor, in about the time of a factorisation (Takahashi, Fagan and Chen,
/// 1973). They include the diagonal, and each pair of unknowns that one row reads.
/// </summary>
internal sealed class SelectedInverse
{
    private readonly FrontTree _tree;

    // Laid out as the factor.
    private readonly double[] _entries;

    // Where each column is eliminated.
    private readonly (int Front, int Pivot)[] _homes;

    public SelectedInverse(FrontTree tree, FrontalTriangle triangle)
    {
        (_tree, _entries, _homes) = (tree, new double[tree.Cost.Entries], new (int, int)[tree.Columns]);
        var open = new double[]?[tree.Fronts.Length];
        for (int index = open.Length - 1; index >= 0; index--)
        {
            Checkpoint.Pass(tree.Cost.Work);
            Front front = tree.Fronts[index];
            double[] inverse = new double[front.Size * front.Size];
            if (front.Parent >= 0)
            {
                Inherit(front, open[front.Parent]!, inverse);
                bool hasSiblingLeft = tree.Fronts[front.Parent].FirstBelow < front.FirstBelow;
                open[front.Parent] = hasSiblingLeft ? open[front.Parent] : null;
            }

            for (int pivot = front.Pivots - 1; pivot >= 0; pivot--)
            {
                Extend(inverse, triangle.Row(front, pivot), pivot).CopyTo(_entries.AsSpan(front.FactorRow(pivot)));
                _homes[tree.Pattern[front.PatternAt + pivot]] = (index, pivot);
            }

            open[index] = front.FirstBelow < index ? inverse : null;
        }

        GC.KeepAlive(triangle);
    }

    /// <summary>NaN outside the pattern, and 0 for a column that the factor leaves out.</summary>
    public double Entry(int first, int second)
    {
        (first, second) = _homes[first].CompareTo(_homes[second]) <= 0 ? (first, second) : (second, first);
        (Front front, int pivot) = (_tree.Fronts[_homes[first].Front], _homes[first].Pivot);
        int place = _tree.Pattern.Span(front.PatternAt + pivot, front.Size - pivot).IndexOf(second);
        return place < 0 ? double.NaN : _entries[front.FactorRow(pivot) + place];
    }

    /// <summary>
    /// Fills in a pivot's row and column from the later ones, and returns the row from the diagonal on.
    /// </summary>
    private static Span<double> Extend(double[] inverse, Column factor, int pivot)
    {
        int size = factor.Length, later = size - pivot - 1;
        Span<double> multipliers = factor.Span[(pivot + 1)..], row = inverse.AsSpan(pivot * (size + 1), later + 1);
        for (int j = pivot + 1; j < size; j++)
        {
            Span<double> other = inverse.AsSpan((j * size) + pivot + 1, later);
            inverse[(j * size) + pivot] = row[j - pivot] = -TensorPrimitives.Dot<double>(multipliers, other);
        }

        row[0] = factor[pivot] - TensorPrimitives.Dot<double>(multipliers, row[1..]);
        return row;
    }

    /// <summary>Copies the entries among the columns that a front hands on to its parent.</summary>
    private void Inherit(in Front front, double[] parent, double[] inverse)
    {
        (IndexList places, int stride) = (_tree.Places.From(front.PatternAt), _tree.Fronts[front.Parent].Size);
        for (int j = front.Pivots; j < front.Size; j++)
        {
            for (int k = front.Pivots; k < front.Size; k++)
            {
                inverse[(j * front.Size) + k] = parent[(places[j] * stride) + places[k]];
            }
        }
    }
}
