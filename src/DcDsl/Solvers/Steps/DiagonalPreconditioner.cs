using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// The inverse of the diagonal of the stiffest Hessian that the surrogate can have, taken as if the columns beside an
/// intercept were centred.
/// </summary>
internal sealed class DiagonalPreconditioner(Surrogate surrogate) : Preconditioner
{
    // A column whose spread is under this share of its squares is constant.
    private const double LeastSpread = 1e-13;

    private readonly Evaluator _sum = surrogate.Sum;
    private readonly Column _inverse = Column.Allocate(surrogate.Sum.Unknowns);

    // The mean of each column, and 0 for the intercept.
    private readonly Column _means =
        Column.Allocate(surrogate.Sum.Features < surrogate.Sum.Unknowns ? surrogate.Sum.Unknowns : 0);

    private int Intercept => _sum.Unknowns - 1;

    public override bool Update(int lastSteps, double stiffening)
    {
        surrogate.Scales.WriteStiffest(_inverse, _means);
        if (_means.Length > 0)
        {
            Centre();
        }

        _sum.Team.Invert(_inverse.Whole);
        return double.IsNaN(stiffening);
    }

    [MethodImpl(Compile.HotLoop)]
    public override double Apply(Column source, double factor, Column along, double scale, Column next)
    {
        Column p = _sum.Direction;
        if (_means.Length == 0)
        {
            return _sum.Team.Run(new ApplyLoop(source, factor, along, scale, _inverse, next, p), p.Whole.Length).A;
        }

        _sum.Team.Add(source, factor, along, p);
        _sum.Team.Run(new ApplyLoop(p, -p[Intercept], _means, scale, _inverse, next, p), p.Whole.Length);
        p[Intercept] -= _sum.Team.Dot(_means, p);
        return _sum.Team.Dot(p, next);
    }

    [MethodImpl(Compile.HotLoop)]
    public override double SquaredNorm(Column y)
    {
        if (_means.Length > 0)
        {
            _sum.Team.Add(y, -y[Intercept], _means, _sum.Scratch);
            y = _sum.Scratch;
        }

        return _sum.Team.Dot(_inverse.Whole, y.Whole, y.Whole);
    }

    private void Centre()
    {
        double mass = _means[Intercept];
        _means[Intercept] = 0;
        for (int j = 0; j < Intercept; j++)
        {
            double mean = mass > 0 ? _means[j] / mass : 0, spread = _inverse[j] - (mean * mean * mass);

            // A constant column, or a diagonal that is only an estimate, is left as it is.
            (_means[j], _inverse[j]) = spread > LeastSpread * _inverse[j] ? (mean, spread) : (0, _inverse[j]);
        }
    }

    private readonly struct ApplyLoop(
        Column source, double factor, Column along, double scale, Column inverse, Column next, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV first = TV.Broadcast(factor), second = TV.Broadcast(scale), sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV value =
                    TV.MultiplyAdd(first, along.Load<TV>(i), source.Load<TV>(i)) * (second * inverse.Load<TV>(i));
                result.Store(i, value);
                sum += value * next.Load<TV>(i);
            }

            return new(TV.Sum(sum));
        }
    }
}
