using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>
/// Gives the K largest weighted residuals of each fit the weight 0. They seldom change from one point to the next, so
/// the last choice is checked on whole registers, and only a fit that fails the check selects anew.
/// A trimmed batch takes 1.8 times as long without the check.
/// </summary>
internal sealed class LaneTrimming<TV>(LaneRows<TV> rows)
    where TV : unmanaged, ILanes<TV>
{
    private readonly Registers<TV> _dropped = rows.Pool.Take(rows.Count), _kept = rows.Pool.Take(rows.Count);
    private readonly Registers<TV> _sizes = rows.Pool.Take(rows.Count);
    private readonly double[] _scratch = new double[rows.Rows];

    /// <summary>K.</summary>
    public int Trimmed { get; set; }

    /// <summary>The weights that were last worked out.</summary>
    public Registers<TV> Kept => _kept;

    /// <summary>The weights under which these records count.</summary>
    [MethodImpl(Compile.HotLoop)]
    public Registers<TV> Trim(Registers<TV> records)
    {
        TV infinity = TV.Broadcast(double.PositiveInfinity), inner = default, outer = infinity, count = default;
        for (int i = 0; i < rows.Count; i++, records += rows.Stride)
        {
            TV size = _sizes[i] = rows.Weights[i] * TV.Abs(records[LaneRows<TV>.Residual]), isDropped = _dropped[i];
            inner = TV.MaxNative(inner, ~isDropped & size);
            outer = TV.MinNative(outer, TV.Choose(isDropped, size, infinity));
            count += isDropped & TV.Broadcast(1);
        }

        // A tie is broken anew each time, so that the choice does not depend on the fit that had the lane before.
        TV holds = TV.Less(rows.Largest(in inner), -rows.Largest(-outer))
            & TV.Equal(rows.Total(count), TV.Broadcast(Trimmed));
        for (int fit = 0; fit < (rows.IsOneFit ? 1 : TV.Count); fit++)
        {
            if (!Lane.Has(in holds, fit))
            {
                Select(fit);
            }
        }

        for (int i = 0; i < rows.Count; i++)
        {
            _kept[i] = ~_dropped[i] & rows.Weights[i];
        }

        return _kept;
    }

    [MethodImpl(Compile.HotLoop)]
    private void Select(int fit)
    {
        Span<double> sizes = _scratch;
        for (int row = 0; row < sizes.Length; row++)
        {
            (int i, int lane) = rows.Place(fit, row);
            sizes[row] = Lane.Get(in _sizes[i], lane) is >= 0 and var size ? size : double.PositiveInfinity;
        }

        double border = OrderStatistics.Select(sizes, sizes.Length - 1 - Trimmed);
        int ties = Trimmed;
        foreach (double size in sizes)
        {
            ties -= size > border ? 1 : 0;
        }

        for (int row = 0; row < sizes.Length; row++)
        {
            (int i, int lane) = rows.Place(fit, row);
            double size = Lane.Get(in _sizes[i], lane);
            Lane.Set(ref _dropped[i], lane, size > border || (size == border && ties-- > 0));
        }
    }
}
