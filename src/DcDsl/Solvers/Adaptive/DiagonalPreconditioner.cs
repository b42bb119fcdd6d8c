using System.Runtime.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>
/// The inverse of the diagonal of the stiffest Hessian that the surrogate can have, taken as if the columns beside an
/// intercept were centred.
/// </summary>
internal sealed class DiagonalPreconditioner(Composite sum, TermStage[] stages) : Preconditioner
{
    private readonly Column _inverse = Column.Allocate(sum.Unknowns);

    // The mean of each column, and 0 for the intercept.
    private readonly Column _means = Column.Allocate(sum.Line.HasIntercept ? sum.Unknowns : 0);

    private int Intercept => sum.Unknowns - 1;

    public override bool Update(int lastSteps, double stiffening)
    {
        sum.Team.Clear(_inverse);
        sum.Team.Clear(_means);
        foreach (TermStage stage in stages)
        {
            if (!stage.IsActive)
            {
                continue;
            }

            Term term = stage.Term;
            sum.Team.Add(_inverse.Whole, term.Weight * stage.Stiffness, stage.Squares.Whole, _inverse.Whole);
            if (term.Map.HasIntercept)
            {
                term.Map.AddTranspose(stage.WriteRowWeights(term.Weight * stage.Stiffness), _means);
            }
        }

        if (_means.Length > 0)
        {
            Centre();
        }

        sum.Team.Run(new InvertLoop(_inverse), _inverse.Whole.Length);
        return double.IsNaN(stiffening);
    }

    [MethodImpl(Compile.HotLoop)]
    public override double Apply(Column source, double factor, Column along, double scale, Column next)
    {
        Column p = sum.Direction;
        if (_means.Length == 0)
        {
            return sum.Team.Run(new ApplyLoop(source, factor, along, scale, _inverse, next, p), p.Whole.Length).A;
        }

        sum.Team.Add(source, factor, along, p);
        sum.Team.Run(new ApplyLoop(p, -p[Intercept], _means, scale, _inverse, next, p), p.Whole.Length);
        p[Intercept] -= sum.Team.Dot(_means, p);
        return sum.Team.Dot(p, next);
    }

    [MethodImpl(Compile.HotLoop)]
    public override double SquaredNorm(Column y)
    {
        if (_means.Length > 0)
        {
            sum.Team.Add(y, -y[Intercept], _means, sum.Line.Scratch);
            y = sum.Line.Scratch;
        }

        return sum.Team.Dot(_inverse.Whole, y.Whole, y.Whole);
    }

    private void Centre()
    {
        double mass = _means[Intercept];
        _means[Intercept] = 0;
        for (int j = 0; j < Intercept; j++)
        {
            double mean = mass > 0 ? _means[j] / mass : 0, spread = _inverse[j] - (mean * mean * mass);

            // A constant column, or a diagonal that is only an estimate, is left as it is.
            (_means[j], _inverse[j]) = spread > 1e-13 * _inverse[j] ? (mean, spread) : (0, _inverse[j]);
        }
    }

    private readonly struct InvertLoop(Column values) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int i = start; i < end; i += TV.Count)
            {
                TV value = values.Load<TV>(i);
                values.Store(i, TV.Less(TV.Broadcast(1e-300), value) & (TV.Broadcast(1) / value));
            }

            return default;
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
