using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Orleans;

/// <summary>Runs the coordinator's passes on one term of a shard, through the parts that a local solve uses.</summary>
internal sealed class ShardTerm
{
    private readonly Term _term;
    private readonly Domain _domain;
    private readonly Spreadable _penalty;
    private readonly SmoothedTerm _smoothed;
    private readonly RowCurvature _curvature;
    private readonly DualRows _dual;
    private readonly Anchor _anchor;
    private readonly Jacobian _jacobian;
    private readonly Column _vector, _result;
    private readonly int _index;

    // How many rows the earlier shards hold, and all of them; and what the call began with.
    private long _first, _all;
    private double[] _opening = [];

    public ShardTerm(Term term, int index)
    {
        (_term, _index, _domain, _penalty) = (term, index, term.Map.Domain, Spreadable.Of(term));
        _smoothed = new(term, _domain.Unknowns);
        (_curvature, _dual, _anchor, _jacobian) = (new(_smoothed), new(_smoothed), new(term), new(term.Map));
        (_vector, _result) = (Column.Allocate(_domain.Unknowns), Column.Allocate(_domain.Unknowns));
    }

    private TrimmedSmoother Trimmed => (TrimmedSmoother)_term.Smoother;

    private SymmetricMatrix Gram => field ??= new(_domain.Unknowns);

    private HouseholderQr Triangle => field ??= new(_domain.Unknowns);

    public double[] Run(Pass pass, double[] numbers)
    {
        _result.Span.Clear();
        return Ask(pass, numbers) ?? (Fill(pass, numbers) ? _result.Span.ToArray() : Do(pass, numbers));
    }

    /// <summary>Scales the weight and K for a search of this shard alone.</summary>
    public void StandForAll(int trimmed)
    {
        _term.Weight *= (double)_all / _term.Rows;
        if (_term is Term<TrimmedL1> loss)
        {
            loss.Penalty = new((int)(trimmed * (long)_term.Rows / _all), loss.Penalty.Lambda);
        }
    }

    public void StandForItself() => Open(_opening);

    private static double[] Numbers(Totals totals) => [totals.A, totals.B, totals.C];

    private RowState Rows(double isTrial) => isTrial != 0 ? _term.TrialState : _term.State;

    private double[] Packed(Func<int, Column> row) =>
        [.. Enumerable.Range(0, _domain.Unknowns).SelectMany(j => row(j).Span.ToArray())];

    /// <summary>The passes that answer with a few numbers or a triangle; null for others.</summary>
    private double[]? Ask(Pass pass, double[] n) => pass switch
    {
        Pass.Evaluate => [_term.Evaluate(n[0])],
        Pass.Inspect => [_term.Inspect(n[0])],
        Pass.Reinspect => [_term.Reinspect()],
        Pass.Try => [_term.Try(n[0])],
        Pass.ObservedValue => [_term.ObservedValue()],
        Pass.ConcaveGap => [_term.ConcaveGap()],
        Pass.BeginSurrogate => [_smoothed.Rows.Begin()],
        Pass.SampleSizes => SampleSizes((int)n[0]),
        Pass.SquaredProducts => [_smoothed.Rows.SquaredProducts()],
        Pass.SumMotions => Numbers(_smoothed.Rows.SumMotions(Vector(n[2..]), n[0], n[1])),
        Pass.Sizes => Numbers(_smoothed.Rows.Sizes(n[0] != 0, n[1])),
        Pass.SquaredShifts => [_smoothed.Rows.SquaredShifts()],
        Pass.Gram => AddGram(),
        Pass.Triangle => Reduce(even: n[0] != 0, held: Array.ConvertAll(n[1..], mark => mark != 0)),
        Pass.MarkInfeasible => [_dual.MarkInfeasible(n[0]) ? 1 : 0],
        Pass.Release => [_dual.Release(_curvature) ? 1 : 0],
        Pass.MeasureGap when _dual.Measure(n[0]) is var (gap, cost, total, largest) => [gap, cost, total, largest],
        Pass.WriteSizes => [Trimmed.Threshold.WriteSizes(_term.State.Residuals) ? 0 : 1],
        Pass.WriteEnvelopes => [Trimmed.WriteEnvelopes(Rows(n[0]))],
        Pass.Count => [Trimmed.Threshold.Split.Count(Trimmed.Threshold.Sizes, n[0], out double a, out double b), a, b],
        Pass.Clip => Numbers(Trimmed.Threshold.Clip(_term.State.Residuals, n[0], n[1])),
        Pass.Keep => [Trimmed.Keep(Rows(n[3]), n[0] != 0, n[1], n[2])],
        Pass.KeptSizes => [Trimmed.KeptSizes(_term.State)],
        Pass.Cap => Numbers(Trimmed.Cap(_term.State, n[0])),
        _ => null,
    };

    /// <summary>The passes that write a vector of x's length; false for others.</summary>
    private bool Fill(Pass pass, double[] n)
    {
        Action? fill = pass switch
        {
            Pass.AddGradient => () => _term.AddGradient(_result),
            Pass.AddColumnSums => () => _smoothed.Rows.AddColumnSums(n[0], (Counting)n[1], _result),
            Pass.WriteSquares => () => _smoothed.Rows.WriteSquares((Counting)n[0], _result),
            Pass.AddProduct => () => _curvature.AddProduct(Vector(n), _result),
            Pass.AddAcceleration => () => _curvature.AddAcceleration(_result),
            Pass.ColumnSquares => () => _jacobian.ColumnSquares(_smoothed.Metric, _result),
            Pass.PredictDual => () => _dual.Predict(_curvature, Vector(n), _result),
            _ => null,
        };
        fill?.Invoke();
        return fill is not null;
    }

    /// <summary>The passes that have no answer.</summary>
    private double[] Do(Pass pass, double[] n)
    {
        Action action = pass switch
        {
            Pass.Open => () => Open(n),
            Pass.Place => () => (_first, _all) = ((long)n[.._index].Sum(), (long)n.Sum()),
            Pass.Begin => () => _term.Begin(n[0] != 0),
            Pass.Smooth => () => _term.Smoother.Prepare(n[0]),
            Pass.Move => () => Move(n),
            Pass.Aim => () => Aim(n),
            Pass.Advance => () => Advance(n[0], n.AsSpan(1)),
            Pass.Observe => () => _term.Observe(n[0]),
            Pass.ObserveTrial => () => _term.ObserveTrial(n[0]),
            Pass.WriteAdjoint => _term.WriteAdjoint,
            Pass.DropAnchor => () => _anchor.Drop(n[0]),
            Pass.ObserveOrigin => _smoothed.Rows.ObserveOrigin,
            Pass.UpdateMultipliers => _smoothed.Rows.UpdateMultipliers,
            Pass.Restart => _curvature.Restart,
            Pass.Predict => () => _curvature.Predict(n[0] != 0),
            Pass.Update => () => Update(n),
            Pass.ClearMetric => _curvature.Clear,
            Pass.TakeBack => _curvature.TakeBack,
            Pass.TakeOwn => _dual.TakeOwn,
            Pass.ClearSlopes => () => Trimmed.ClearSlopes(_term.State),
            _ => throw new ArgumentOutOfRangeException(nameof(pass), pass, "The coordinator has another version."),
        };
        action();
        return [];
    }

    /// <summary>Takes the weight, the scalars and the penalty.</summary>
    private void Open(double[] numbers)
    {
        (string Name, double Value)[] scalars = _term.Settings.Scalars;
        (_opening, _term.Weight) = (numbers, numbers[0]);
        for (int k = 0; k < scalars.Length; k++)
        {
            _term.Settings.SetScalar(scalars[k].Name, numbers[1 + k]);
        }

        _penalty.Unpack(_term, numbers.AsSpan(1 + scalars.Length));
    }

    private void Move(double[] x)
    {
        x.CopyTo(_domain.X.Span);
        _domain.Direction.Span.Clear();
        _term.Move();
    }

    private void Aim(double[] direction)
    {
        direction.CopyTo(_domain.Direction.Span);
        _term.Aim();
    }

    private void Advance(double step, ReadOnlySpan<double> x)
    {
        x.CopyTo(_domain.X.Span);
        _term.Advance(step);
    }

    private void Update(double[] n)
    {
        _smoothed.Take(n[3], n[4], n[5], n[6]);
        _curvature.Update(n[0], n[1], n[2]);
    }

    private Column Vector(double[] numbers)
    {
        numbers.CopyTo(_vector.Span);
        return _vector;
    }

    private double[] SampleSizes(int samples)
    {
        Column sizes = Column.Allocate(samples);
        OrderStatistics.Sample(_term.State.Residuals, _term.State.Weights, _first, _all, sizes);
        double[] found = sizes.Span.ToArray();
        sizes.KeepAlive();
        return found;
    }

    private double[] AddGram()
    {
        Gram.Clear();
        _jacobian.AddGram(_smoothed.Metric, Gram);
        return Packed(Gram.Row);
    }

    private double[] Reduce(bool even, bool[] held)
    {
        Triangle.Begin(_domain.Unknowns, default);
        _jacobian.AddTo(Triangle, _smoothed.Metric, held, even);
        return Packed(Triangle.Row);
    }
}
