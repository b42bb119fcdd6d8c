using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;
using DcDsl.Solvers;

namespace DcDsl.Batches;

/// <summary>
/// The classical standard errors of fits in lanes: under squares from the factor of the termination test, and for
/// counts from the Fisher information.
/// </summary>
internal sealed class LaneErrors<TV>
    where TV : unmanaged, ILanes<TV>
{
    private readonly LaneModel<TV> _model;
    private readonly Registers<TV> _errors;

    // With known sigmas, the factor on the squares, which the matrix holds too.
    private readonly double? _knownDispersion;

    // For counts: the sweep under which the formula gives mean − count, the point, and room for the information.
    private readonly Sweep? _misses;
    private readonly Registers<TV> _x, _work, _matrix, _factor;

    private LaneErrors(LaneMarquardt<TV> solver)
    {
        (_model, _errors, solver.OnConverged) = (solver.Model, solver.Model.Pool.Take(solver.Model.Unknowns), Estimate);
        Term term = _model.Terms[0].Term;
        _knownDispersion = term.Weight * (term.BoxedPenalty as ILogLikelihood)?.Lambda;
        if (term.HasCounts())
        {
            int entries = LaneAlgebra<TV>.Start(_model.Unknowns);
            _misses = term.Copy(term.Settings.InForm(CountForm.Miss)).CopyOnto(term.Map).Sweep;
            (_x, _work) = (solver.X, _model.Pool.Take(_model.Unknowns + entries));
            (_matrix, _factor) = (_work + _model.Unknowns, _model.Pool.Take(entries));
        }
    }

    /// <summary>Null unless the problem is one sum of squares.</summary>
    public static LaneErrors<TV>? For(LaneMarquardt<TV> solver) =>
        solver.Model.Terms is [{ Term.BoxedPenalty: Squared or ChiSquared }] ? new(solver) : null;

    /// <summary>Writes those of a fit that has just converged.</summary>
    public void Write(int lane, Span<double> errors)
    {
        for (int j = 0; j < errors.Length; j++)
        {
            errors[j] = Lane.Get(in _errors[j], lane) is >= 0 and var error ? error : double.NaN;
        }
    }

    private void Estimate(LaneStep<TV> step)
    {
        if (_misses is not null)
        {
            EstimateCounts(step);
            return;
        }

        TV dispersion = _knownDispersion is { } known ? TV.Broadcast(known) : Dispersion(step);
        for (int j = 0; j < _model.Unknowns; j++)
        {
            _errors[j] = TV.Sqrt(step.Variance(j, dispersion));
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void EstimateCounts(LaneStep<TV> step)
    {
        (LaneTerm<TV> term, int unknowns) = (_model.Terms[0], _model.Unknowns);
        LaneRows<TV> rows = term.Loss.Rows;
        term.Linearize(_x, _misses);
        Registers<TV> record = rows.Trial;
        for (int i = 0; i < rows.Count; i++, record += rows.Stride)
        {
            // A mean that is lost in the rounding of its count has next to no information.
            TV count = term.LastDatum(i), least = TV.Broadcast(Lane.Epsilon<TV>()) * count;
            TV mean = TV.MaxNative(record[LaneRows<TV>.Residual] + count, least);
            record[LaneRows<TV>.Curvature] = rows.Weights[i] / (mean + TV.Broadcast(Math.Sqrt(Lane.Tiny<TV>())));
        }

        for (int at = 0; at < unknowns + LaneAlgebra<TV>.Start(unknowns); at++)
        {
            _work[at] = default;
        }

        term.Kernel.Accumulate(rows.Trial, rows.Count, _work, _matrix);
        for (int j = 0, at = 0; j < unknowns; at += ++j + 1)
        {
            _work[j] = TV.Choose(Lane.IsFinite(step.Diagonal[j]), _matrix[at], step.Diagonal[j]);
        }

        term.Kernel.Factor(_matrix, _work, _factor);
        for (int j = 0; j < unknowns; j++)
        {
            for (int k = 0; k < unknowns; k++)
            {
                _work[k] = k == j ? TV.Broadcast(-term.Term.Weight) : default;
            }

            term.Kernel.Substitute(_factor, _work, _work);
            _errors[j] = TV.Sqrt(_work[j]) | ~Lane.IsFinite(step.Diagonal[j]);
        }
    }

    /// <summary>Twice the objective over the degrees of freedom; NaN where there are none.</summary>
    private TV Dispersion(LaneStep<TV> step)
    {
        LaneRows<TV> rows = _model.Terms[0].Loss.Rows;
        TV freedom = default;
        for (int i = 0; i < rows.Count; i++)
        {
            freedom += TV.Less(default, rows.Weights[i]) & TV.Broadcast(rows.Width);
        }

        for (int j = 0; j < _model.Unknowns; j++)
        {
            freedom -= Lane.IsFinite(step.Diagonal[j]) & TV.Broadcast(1);
        }

        return (TV.Broadcast(2) * _model.State.Objective / freedom) | TV.LessOrEqual(freedom, default);
    }
}
