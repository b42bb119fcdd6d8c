using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>
/// Any penalty, on the lengths of rows that are vectors. The envelope of ρ(‖z‖) at t is that of ρ at ‖t‖, and its slope
/// points along t. So the penalty's own smoother does all the work, on one number a row.
/// </summary>
internal sealed class RadialSmoother<TPenalty> : Smoother<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    private readonly Smoother<TPenalty> _typed;
    private readonly Smoother _inner;
    private readonly int _rows, _width;

    // The direction and the length of t = z + μy, as last worked out.
    private readonly Column _directions, _lengths;
    private readonly Column _numbers, _scratch;
    private RadialCurvature? _curvature;
    private RowState? _byRow;
    private RowVectors _vectors;
    private bool? _rises;

    public RadialSmoother(Smoother<TPenalty> inner, int rows, int width)
    {
        (_typed, _inner, _rows, _width) = (inner, inner.ForLengths(), rows, width);
        (_directions, _lengths) = (Column.Allocate(rows * width), Column.Allocate(rows));
        (_numbers, _scratch) = (Column.Allocate(rows), Column.Allocate(rows));
    }

    internal override Smoother OfRows => _inner;

    internal override double WeakConvexity => _inner.WeakConvexity;

    internal override bool IsSmooth => _inner.IsSmooth;

    internal override bool IsConstraint => _inner.IsConstraint;

    /// <summary>None lies ahead of a single component.</summary>
    internal override (double Low, double High) Kinks => (double.PositiveInfinity, double.PositiveInfinity);

    internal override bool HasConcavePart => _inner.HasConcavePart;

    internal override bool CouplesRows => _inner.CouplesRows;

    internal override bool CouplesCurvature => !_inner.IsParabolic;

    internal override bool IsQuadratic => _inner.IsQuadratic;

    internal override bool HasScalarProx => false;

    internal override bool IsNonNegative => _inner.IsNonNegative;

    internal override int TrimmedRows => _inner.TrimmedRows;

    internal override bool IsConvex => _inner.IsConvex && (_rises ??= _inner.RisesFromZero);

    private RowState Rows => _byRow ?? throw new InvalidOperationException("The rows are not attached.");

    internal override void Attach(RowState rows)
    {
        _byRow = new RowState(_rows, _inner, rows.Team, rows.Weights.Slice(0, _rows));
        _vectors = new RowVectors(rows.Team, _rows, _width);
        _curvature = CouplesCurvature ? new RadialCurvature(_inner, _byRow, _vectors, _directions, _lengths) : null;
    }

    internal override void Check(in TPenalty penalty, int rows) => _typed.Check(in penalty, rows);

    internal override void Use(in TPenalty penalty)
    {
        base.Use(in penalty);
        _typed.Use(in penalty);
        _rises = null;
    }

    internal override TPenalty ForSample(double share) => _typed.ForSample(share);

    internal override void Prepare(double smoothing)
    {
        base.Prepare(smoothing);
        _inner.Prepare(smoothing);
    }

    internal override void Reset() => _inner.Reset();

    internal override double Steepness(double size) => _inner.Steepness(size);

    internal override RowState ByRow(RowState rows)
    {
        _vectors.Measure(rows.Residuals, Rows.Residuals);
        return Rows;
    }

    internal override double Value(RowState rows) => _inner.Value(ByRow(rows));

    internal override double Violation(RowState rows) => _inner.Violation(ByRow(rows));

    internal override double ConcaveGap(RowState rows) => HasConcavePart ? _inner.ConcaveGap(ByRow(rows)) : 0;

    internal override void FindIgnored(RowState rows, List<int> ignored) => _inner.FindIgnored(ByRow(rows), ignored);

    internal override double DualNorm(double largest, double total) =>
        _inner.DualNorm(Math.Sqrt(_width) * largest, total);

    internal override double ShareOfL1(double rows) => _inner.ShareOfL1(rows / _width) / Math.Sqrt(_width);

    internal override double KinkLevel => _inner.KinkLevel;

    internal override double Envelope(RowState rows, double bound)
    {
        _vectors.Measure(rows.Residuals, Rows.Residuals, _directions);
        double value = _inner.Envelope(Rows, bound);
        _vectors.Scale(Rows.Slopes, _directions, rows.Slopes);
        return value;
    }

    internal override double Augmented(RowState rows)
    {
        Shift(rows);
        double value = _inner.Augmented(Rows);
        _vectors.Scale(Rows.Slopes, _directions, rows.Slopes);
        if (HasConcavePart)
        {
            _vectors.Scale(Rows.ConvexSlopes, _directions, rows.ConvexSlopes);
            _vectors.Spread(Rows.Kept, rows.Kept);
        }

        return value;
    }

    internal override void Curvature(RowState rows, Column result)
    {
        if (_curvature is null)
        {
            _inner.Curvature(Rows, _numbers);
        }
        else
        {
            Shift(rows);
            _curvature.Write(_numbers);
        }

        _vectors.Spread(_numbers, result);
    }

    internal override void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result)
    {
        _curvature?.Couple(in prediction, _numbers, result);
        _vectors.Spread(_numbers, curvatures);
    }

    /// <summary>
    /// A plane under ρ with the slope ‖y‖ gives one under ρ(‖z‖) with the slopes y. At z it lies lower again by as much
    /// as y and z differ in direction.
    /// </summary>
    internal override double Support(RowState rows, Column slopes, double reach, Column changes)
    {
        RowState lengths = ByRow(rows);
        _vectors.Measure(slopes, _numbers, changes);
        double turned = rows.Team.Run(new TurnLoop(_vectors, lengths, rows.Residuals, changes, _numbers), _rows).A;
        double height = _inner.Support(lengths, _numbers, reach, _scratch);
        _vectors.Scale(_scratch, changes, changes);
        TensorPrimitives.Abs<double>(changes.Span, changes.Span);
        return height + turned;
    }

    internal override void Prox(RowState rows)
    {
        _vectors.Measure(rows.Residuals, Rows.Residuals, _directions);
        rows.Team.Clear(Rows.Multipliers);
        _inner.Prox(Rows);
        TensorPrimitives.Max<double>(Rows.Residuals.Span, 0, Rows.Residuals.Span);
        _vectors.Scale(Rows.Residuals, _directions, rows.Residuals);
    }

    /// <summary>Gives each row the multiplier ‖y‖, and the residual that this shifts to ‖t‖.</summary>
    private void Shift(RowState rows)
    {
        if (IsSmooth)
        {
            _vectors.Measure(rows.Residuals, _lengths, _directions);
            Rows.Residuals.CopyFrom(_lengths);
            return;
        }

        rows.Team.Add(rows.Residuals, Smoothing, rows.Multipliers, _directions);
        _vectors.Measure(_directions, _lengths, _directions);
        _vectors.Measure(rows.Multipliers, Rows.Multipliers);
        rows.Team.Run(new ShiftLoop(this, rows), _rows);
    }

    /// <summary>‖t‖ − μ‖y‖ = z·(t + μy)/(‖t‖ + μ‖y‖), which does not cancel where z is small.</summary>
    private readonly struct ShiftLoop(RadialSmoother<TPenalty> owner, RowState rows) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            (RowVectors vectors, RowState byRow) = (owner._vectors, owner.Rows);
            TV mu = TV.Broadcast(owner.Smoothing);
            for (int i = start; i < end; i += TV.Count)
            {
                TV length = owner._lengths.Load<TV>(i), sum = TV.MultiplyAdd(mu, byRow.Multipliers.Load<TV>(i), length);
                TV along = vectors.Dot<TV>(rows.Residuals, owner._directions, i) * (length / sum);
                TV shifted = vectors.Dot<TV>(rows.Residuals, rows.Multipliers, i) * (mu / sum);
                byRow.Residuals.Store(i, ~TV.Equal(sum, default) & (along + shifted));
            }

            return default;
        }
    }

    /// <summary>Sums |σ|·(‖z‖ − v·z), where the slopes are σv. Where ρ falls, it turns σ and v round.</summary>
    private readonly struct TurnLoop(RowVectors vectors, RowState lengths, Column z, Column directions, Column sizes)
        : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default, one = TV.Broadcast(1), rounding = TV.Broadcast(1 - (4 * Simd.Epsilon));
            for (int i = start; i < end; i += TV.Count)
            {
                TV sign = TV.Choose(TV.Less(lengths.ConvexSlopes.Load<TV>(i), default), -one, one);
                TV size = sizes.Load<TV>(i), weight = lengths.Counted<TV>(i);
                TV shortfall = (rounding * lengths.Residuals.Load<TV>(i)) - (sign * vectors.Dot<TV>(z, directions, i));
                sum += TV.Less(default, weight) & (weight * size * TV.Max(shortfall, default));
                sizes.Store(i, sign * size);
            }

            return new(TV.Sum(sum));
        }
    }
}
