using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>One penalty minus another.</summary>
internal sealed class DifferenceSmoother<TF, TG>(int length) : Smoother<Difference<TF, TG>>
    where TF : struct, IPenalty<TF>
    where TG : struct, IPenalty<TG>
{
    // Where f and g share a kink, the multipliers settle only if g is rounded off more widely than f.
    private const double ConcaveWidening = 4;

    // What the few operations on a row can round off, as a share of the value.
    private const double Rounding = 16 * Simd.Epsilon;

    // To find the rows on which f − g is level, kinks are this narrow, and slopes this small are 0.
    private const double LevelShare = 1e-9;

    private readonly Smoother<TF> _f = TF.CreateSmoother(length);
    private readonly Smoother<TG> _g = TG.CreateSmoother(length);
    private readonly OutlierClamp? _clamp =
        default(TF) is L1 && default(TG) is LargestL1 or SortedL1 ? new OutlierClamp(length) : null;

    private RowState? _concave;
    private int _flatRanks;

    internal override double WeakConvexity => Math.Max(_f.WeakConvexity, _g.WeakConvexity);

    internal override bool IsSmooth => _f.IsSmooth && _g.IsSmooth;

    internal override bool HasConcavePart => true;

    internal override bool CouplesRows => _f.CouplesRows || _g.CouplesRows;

    internal override bool CouplesCurvature => _f.CouplesCurvature;

    internal override bool HasScalarProx => _f.HasScalarProx;

    internal override bool IsLinear => _f.IsLinear;

    internal override bool IsNonNegative => false;

    internal override int TrimmedRows => Math.Max(_f.TrimmedRows, _flatRanks);

    internal override void Attach(RowState rows)
    {
        _f.Attach(rows);
        _concave = new RowState(rows.Count, _g, rows.Team, rows.Weights, rows.Residuals);
    }

    internal override void Check(in Difference<TF, TG> penalty, int rows)
    {
        if (_g.HasConcavePart)
        {
            throw new ArgumentException(
                $"{typeof(TG).Name} is itself a difference, and cannot be subtracted. Use one term for each part.",
                nameof(penalty));
        }

        if (_f.IsConstraint || _g.IsConstraint)
        {
            throw new ArgumentException(
                "A constraint cannot be part of a difference. Give it a term of its own.", nameof(penalty));
        }

        _f.Check(penalty.F, rows);
        _g.Check(penalty.G, rows);
    }

    internal override void Use(in Difference<TF, TG> penalty)
    {
        base.Use(in penalty);
        _f.Use(penalty.F);
        _g.Use(penalty.G);
        _flatRanks = _clamp is null ? 0 : CountFlatRanks(_f.ConvexValue(1));
    }

    internal override Difference<TF, TG> ForSample(double share) => new(_f.ForSample(share), _g.ForSample(share));

    internal override void Prepare(double smoothing)
    {
        base.Prepare(smoothing);
        _f.Prepare(smoothing);
        _g.Prepare(smoothing);
    }

    internal override void Reset()
    {
        _f.Reset();
        _g.Reset();
    }

    internal override double Steepness(double size) => Math.Max(_f.Steepness(size), _g.Steepness(size));

    internal override double Value(RowState rows)
    {
        using OutlierClamp.Scope scope = Clamp(rows, 0);
        return _f.Value(rows) - _g.Value(Concave(rows));
    }

    internal override double Envelope(RowState rows, double bound)
    {
        using OutlierClamp.Scope scope = Clamp(rows, Smoothing);
        return _f.Envelope(rows, double.PositiveInfinity) - Subtract(rows, rows.Slopes, Smoothing);
    }

    internal override double Augmented(RowState rows)
    {
        using OutlierClamp.Scope scope = Clamp(rows, Smoothing);
        double value = _f.Augmented(rows), widest = Math.Max(Smoothing, _g.LargestSmoothing);
        Column slopes = _f.HasConcavePart ? rows.Slopes : rows.ConvexSlopes;
        return value - Subtract(rows, slopes, Math.Min(ConcaveWidening * Smoothing, widest));
    }

    internal override void Curvature(RowState rows, Column result) => _f.Curvature(rows, result);

    internal override void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result) =>
        _f.Couple(rows, in prediction, curvatures, result);

    internal override double Support(RowState rows, Column slopes, double reach, Column changes) =>
        _f.Support(rows, slopes, reach, changes);

    internal override double DualNorm(double largest, double total) => _f.DualNorm(largest, total);

    internal override double ShareOfL1(double rows) => _f.ShareOfL1(rows);

    internal override double KinkLevel => _f.KinkLevel;

    /// <summary>g(z) − g(p) − s·(z − p), with p the prox of g and s its slope.</summary>
    internal override double ConcaveGap(RowState rows)
    {
        if (_g.IsSmooth)
        {
            return _f.ConcaveGap(rows);
        }

        using OutlierClamp.Scope scope = Clamp(rows, Smoothing);
        RowState concave = Concave(rows);
        double value = _g.Value(concave), envelope = _g.Envelope(concave, double.PositiveInfinity);
        double squares = rows.Team.Dot(rows.Weights, concave.Slopes, concave.Slopes);
        double gap = Math.Abs(value - envelope - (_g.Smoothing * squares / 2));
        return _f.ConcaveGap(rows) + Math.Max(0, gap - (Rounding * Math.Abs(value)));
    }

    internal override double RowValue(double z) => _f.RowValue(z) - _g.RowValue(z);

    internal override double ConvexValue(double z) => _f.ConvexValue(z);

    internal override double ConvexProx(double z, double smoothing) => _f.ConvexProx(z, smoothing);

    internal override void Prox(RowState rows) =>
        throw new NotSupportedException("A difference has no closed-form prox. Take that of its F or its G.");

    /// <summary>The rows on which the slopes of f and g cancel.</summary>
    internal override void FindIgnored(RowState rows, List<int> ignored)
    {
        double size = OrderStatistics.TypicalSize(rows.Residuals, rows.Weights), steepness = Steepness(size);
        if (size == 0 || steepness == 0)
        {
            return;
        }

        Prepare(Math.Min(LevelShare * size / steepness, LargestSmoothing));
        Envelope(rows, double.PositiveInfinity);
        for (int i = 0; i < rows.Count; i++)
        {
            bool isLevel = Math.Abs(rows.Slopes[i]) <= LevelShare * steepness;
            if (isLevel && Math.Abs(rows.Residuals[i]) > Smoothing * steepness)
            {
                ignored.Add(i);
            }
        }
    }

    /// <summary>How many of the largest rows g weighs exactly as L1 does.</summary>
    private int CountFlatRanks(double slope)
    {
        int ranks = _g is LargestSmoother largest && largest.Penalty.Lambda == slope ? largest.Penalty.K : 0;
        while (_g is SortedSmoother sorted && ranks < sorted.Penalty.Count && sorted.Penalty.WeightAt(ranks) == slope)
        {
            ranks++;
        }

        return ranks;
    }

    /// <summary>The same residuals, with slopes of g's own.</summary>
    private RowState Concave(RowState rows)
    {
        RowState concave = _concave ?? throw new InvalidOperationException("The rows are not attached.");
        concave.Residuals = rows.Residuals;
        return concave;
    }

    private OutlierClamp.Scope Clamp(RowState rows, double smoothing) =>
        _clamp?.Apply(rows.Residuals, _flatRanks, smoothing * _f.ConvexValue(1)) ?? default;

    private double Subtract(RowState rows, Column slopes, double smoothing)
    {
        _g.Prepare(smoothing);
        RowState concave = Concave(rows);
        double value = _g.Envelope(concave, double.PositiveInfinity);
        rows.Team.Add(slopes, -1, concave.Slopes, rows.Slopes);
        return value;
    }
}
