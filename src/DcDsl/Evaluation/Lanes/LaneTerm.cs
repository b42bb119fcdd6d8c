using System.Numerics;
using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>One term of a small fit: its kernel, its loss, and its data laid out in registers.</summary>
internal sealed class LaneTerm<TV>(Term term, FitKernel<TV> kernel, LaneLoss<TV> loss)
    where TV : unmanaged, ILanes<TV>
{
    private readonly LaneRows<TV> _rows = loss.Rows;
    private readonly int _columns = term.Settings.Data.Length;
    private readonly Registers<TV> _data = loss.Rows.Pool.Take((long)loss.Rows.Count * term.Settings.Data.Length);
    private readonly Registers<TV> _shared = loss.Rows.Pool.Take(kernel.Hoisted);
    private readonly bool _isReflected = loss.Rows.Width > 1 && !loss.IsSeparable;
    private (long Edition, double Weight) _taken = (-1, 0);
    private TV _widening = TV.Broadcast(1);

    public Term Term => term;

    /// <summary>For each fit, the factor by which the loss is stretched: it sees the residuals over this.</summary>
    public ref TV Widening => ref _widening;

    public FitKernel<TV> Kernel => kernel;

    public LaneLoss<TV> Loss => loss;

    /// <summary>Catches up with the term's penalty and, in every lane, with its data and weights.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Refresh()
    {
        loss.Refresh();
        if (_taken != (term.Settings.Edition, term.Weight))
        {
            _taken = (term.Settings.Edition, term.Weight);
            for (int k = 0; k < _columns; k++)
            {
                Column column = term.Settings.Data[k];
                _rows.Spread(column, 1, column[_rows.Rows - 1], _data + k, _columns);
            }

            Weigh(term.Settings.RowWeights, term.Weight);
            _rows.CommonWeight = term.Settings.HasRowWeights ? null : term.Weight;
        }
    }

    /// <summary>Gives the rows of every lane these weights, times a factor.</summary>
    public void Weigh(Column weights, double factor) => _rows.Spread(weights, factor, 0, _rows.Weights, 1);

    /// <summary>Gives the fit in one lane a column of its own. Returns whether all of it is finite.</summary>
    [MethodImpl(Compile.HotLoop)]
    public bool CopyColumn<T>(int lane, int column, ReadOnlySpan<T> values)
        where T : IFloatingPointIeee754<T>
    {
        (Registers<TV> target, nint stride, bool isFinite) = (_data + column, _columns, true);
        foreach (T value in values)
        {
            Lane.Set(ref target[0], lane, value);
            isFinite &= T.IsFinite(value);
            target += stride;
        }

        return isFinite;
    }

    /// <summary>Gives the fit in one lane a row of its own, with a weight.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void CopyRow(int lane, int row, TermSettings source, int sourceRow, double weight)
    {
        for (int k = 0; k < _columns; k++)
        {
            Lane.Set(ref _data[(row * _columns) + k], lane, source.Data[k][sourceRow]);
        }

        Lane.Set(ref _rows.Weights[row], lane, weight);
    }

    /// <summary>The last column of a register of rows.</summary>
    [MethodImpl(Compile.Inline)]
    public TV LastDatum(int index) => _data[(index * _columns) + _columns - 1];

    /// <summary>Writes the residuals and their derivatives at a point into the trial rows.</summary>
    /// <param name="x">The point.</param>
    /// <param name="sweep">That of a twin, if its formula is wanted.</param>
    [MethodImpl(Compile.HotLoop)]
    public void Linearize(Registers<TV> x, Sweep? sweep = null)
    {
        kernel.Hoist(sweep ?? term.Sweep, x, _shared);
        if (_rows.IsOneFit && _rows.Rows > Team.Block)
        {
            term.Map.Team.Run(new Blocks(this), Team.Count(_rows.Rows, Team.Block));
        }
        else
        {
            kernel.Linearize(_shared, _data, _rows.Trial, _rows.Count);
        }

        if (Lane.Any(TV.Less(TV.Broadcast(1), _widening)))
        {
            TV factor = TV.Broadcast(1) / _widening;
            for (int at = 0, end = _rows.Count * _rows.Stride; at < end; at++)
            {
                _rows.Trial[at] *= factor;
            }
        }

        if (_isReflected)
        {
            LaneReflection<TV>.Align(_rows);
        }
    }

    /// <summary>Adds its part of the model at the current rows.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Model(ref LaneState<TV> state, Registers<TV> x, Registers<TV> gradient, Registers<TV> matrix)
    {
        _rows.Accept(in state.Accepted);
        loss.Model(ref state, x);
        if (_isReflected)
        {
            LaneReflection<TV>.Spread(_rows);
        }

        kernel.Accumulate(_rows.Current, _rows.Count * _rows.Width, gradient, matrix);
    }

    private readonly struct Blocks(LaneTerm<TV> owner) : IJobs
    {
        public Totals Run(int job)
        {
            LaneRows<TV> rows = owner._rows;
            int length = Team.Block / TV.Count, first = job * length;
            owner.Kernel.Linearize(
                owner._shared,
                owner._data + ((nint)first * owner._columns),
                rows.Trial + ((nint)first * rows.Stride),
                Math.Min(length, rows.Count - first));
            return default;
        }
    }
}
