using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The part Σ y·∇²z of the Hessian that Gauss–Newton leaves out, by differences of the Jacobian. A minimum with fewer
/// rows on their kinks than it has unknowns is held by this alone. A batch under L1 takes a third longer without it.
/// </summary>
internal sealed class LaneCurvature<TV>(LaneModel<TV> model)
    where TV : unmanaged, ILanes<TV>
{
    // A difference moves the residuals by about this share of their size, and an unknown by so many roundings at least.
    private const double Probe = 1e-3;
    private const double LeastRoundings = 64;

    private readonly int _unknowns = model.Unknowns, _entries = LaneAlgebra<TV>.Start(model.Unknowns);
    private readonly Registers<TV> _matrix = model.Pool.Take(LaneAlgebra<TV>.Start(model.Unknowns));
    private readonly Registers<TV> _probe = model.Pool.Take(model.Unknowns);
    private readonly Registers<TV> _multipliers = model.Pool.Take(model.Terms.Max(term => term.Loss.Rows.Count));

    /// <summary>The fits that have one.</summary>
    private TV _isKnown;

    /// <summary>Drops that of some fits.</summary>
    [MethodImpl(Compile.Inline)]
    public void Forget(TV fits) => _isKnown &= ~fits;

    /// <summary>Adds it to the model's matrix.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Add()
    {
        for (int at = 0, end = Lane.Any(_isKnown) ? _entries : 0; at < end; at++)
        {
            model.Matrix[at] = TV.Choose(_isKnown, model.Matrix[at] + _matrix[at], model.Matrix[at]);
        }
    }

    /// <summary>
    /// Works it out for some fits, with the multipliers at the end of a step. It spoils the trial rows.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public void Estimate(in TV fits, Registers<TV> x, Registers<TV> step)
    {
        _isKnown |= fits;
        for (int at = 0; at < _entries; at++)
        {
            _matrix[at] &= ~fits;
        }

        // The records of a vector turn with it, and so have no differences.
        foreach (LaneTerm<TV> term in model.Terms)
        {
            if (term.Loss.Rows is { Width: 1 } rows)
            {
                Registers<TV> record = rows.Current;
                for (int i = 0; i < rows.Count; i++, record += rows.Stride)
                {
                    _multipliers[i] = TV.MultiplyAdd(
                        record[LaneRows<TV>.Curvature], rows.Change(record, step), record[LaneRows<TV>.Slope]);
                }

                for (int j = 0; j < _unknowns; j++)
                {
                    AddRow(term, j, in fits, x);
                }
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void AddRow(LaneTerm<TV> term, int j, in TV fits, Registers<TV> x)
    {
        LaneRows<TV> rows = term.Loss.Rows;
        TV pull = default;
        for (int i = 0, at = LaneRows<TV>.Derivatives + j; i < rows.Count; i++, at += rows.Stride)
        {
            pull += TV.Abs(_multipliers[i] * rows.Current[at]);
        }

        pull = rows.Total(pull);
        TV moves = fits & TV.Less(default, pull);
        TV least = TV.Broadcast(LeastRoundings * Lane.Epsilon<TV>()) * TV.Abs(x[j]);
        for (int k = 0; k < _unknowns; k++)
        {
            _probe[k] = x[k];
        }

        _probe[j] += moves & TV.MaxNative(TV.Broadcast(Probe) * model.State.Scale / pull, least);
        term.Linearize(_probe);
        for (int k = 0; k <= j; k++)
        {
            TV change = default;
            for (int i = 0, at = LaneRows<TV>.Derivatives + k; i < rows.Count; i++, at += rows.Stride)
            {
                change = TV.MultiplyAdd(_multipliers[i], rows.Trial[at] - rows.Current[at], change);
            }

            _matrix[LaneAlgebra<TV>.Start(j) + k] += moves & (rows.Total(change) / (_probe[j] - x[j]));
        }
    }
}
