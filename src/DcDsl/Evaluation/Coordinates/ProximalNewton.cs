using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Proximal Newton steps for smooth losses on matrices plus a separable penalty on x, on a working set of columns. The
/// rows, the set and any products of its columns carry over from one penalty of a path to the next.
/// </summary>
internal sealed class ProximalNewton
{
    // The strong rule lets a slope change as fast as λ. Few change by over this share of that, and a check finds those.
    private const double StrongShare = 0.4;

    // As shares of what the penalty holds: the slope at which a check admits a column, and that under which it is idle.
    private const double AdmittedShare = 0.95;
    private const double IdleShare = 0.85;

    // A set is settled once a check makes it grow by less than this share.
    private const double SettledGrowth = 0.1;

    // The rows are worked out afresh if their rounding takes this share of the tolerance.
    private const double MostRoundingShare = 0.25;

    private readonly Evaluator _sum;
    private readonly SmoothLosses _losses;
    private readonly WorkingSet _set;
    private readonly CoordinatePenalty _penalty;
    private readonly ResponseChoice _choice;
    private readonly QuadraticModel _model;
    private readonly Screening _screening;
    private readonly CoordinateGap _gap;
    private readonly PathPredictor _predictor;

    // Whether the last step had to be shortened, and whether the products of all columns stand in for the rows.
    private bool _wasShort;
    private bool _isCondensed;

    private ProximalNewton(Evaluator sum, LossBlock[] blocks, Term size)
    {
        (_sum, _losses, _set) = (sum, new(blocks, sum.Team, sum.Features), new(sum.Features));
        _penalty = CoordinatePenalty.For(size, _set);
        (Point, _choice) = (new(sum, _losses, _set, _penalty), new(_losses, _set, _penalty, sum.Domain.HasIntercept));
        (_model, _predictor) = (new(_set, _penalty, _choice, sum.X), new(_set, _penalty, sum.X, _losses.IsQuadratic));
        (_screening, _gap) = (new(_losses, _set, _penalty, Point), new(_losses, _set, _penalty, Point));
    }

    public CoordinatePoint Point { get; }

    /// <summary>
    /// What the gap is taken as a share of. Past its reach, a nonconvex penalty adds only a constant.
    /// </summary>
    public double Scale => Math.Max(_losses.Scale + (IsConvex ? Point.Objective - _losses.Value : 0), Simd.Tiny);

    public bool IsConvex { get; private set; }

    /// <summary>
    /// Whether the set is likely to hold every column that will move, and the penalty's model to last.
    /// </summary>
    public bool IsSettled { get; private set; }

    /// <summary>Whether the losses are their own quadratic model.</summary>
    public bool IsQuadratic => _losses.IsQuadratic;

    /// <summary>Whether the penalty's model changes at each check.</summary>
    public bool IsTangent => _penalty.IsTangent;

    /// <summary>How many columns the last check admitted.</summary>
    public int Admitted { get; private set; }

    /// <summary>The sweeps so far, in passes over the whole matrix.</summary>
    public double Work => _model.Work / Math.Max(_losses.Entries, 1);

    /// <summary>One for a problem that has the form for it.</summary>
    /// <param name="sum">The problem.</param>
    /// <param name="varied">The term whose penalty a path varies, which may then be smooth too.</param>
    public static ProximalNewton? For(Evaluator sum, Term? varied = null)
    {
        Term? size = Array.Find(sum.Terms, term => term is { IsBare: true, Width: 1, Smoother.IsConstraint: false }
            && (term.Smoother.HasScalarProx || (term == varied && IsSmoothOnFewColumns(term))));
        return size is not null && LossBlock.For(sum.Terms.Where(term => term != size)) is [_, ..] blocks
            ? new(sum, blocks, size)
            : null;

        // Such a penalty keeps every column, so with more of them than rows a factor of the rows does better.
        bool IsSmoothOnFewColumns(Term term) => term.Smoother is { IsSmooth: true, HasConcavePart: false }
            && sum.Terms.Sum(other => other == term ? 0L : other.Rows) >= sum.Features;
    }

    /// <summary>Starts from x, to which the terms have been moved. Returns false if these steps do not apply.</summary>
    [MethodImpl(Compile.HotLoop)]
    public bool Begin()
    {
        if ((Point.HasIntercept && _sum.Bounds?.IsBounded(_sum.Features) == true) || !_losses.Begin())
        {
            return false;
        }

        _sum.Begin(augmented: true);
        _penalty.Begin();
        _choice.Restart();
        _model.Restart();
        _screening.Restart();
        _gap.Restart();
        _predictor.Restart();
        for (int j = 0; j < _sum.Features; j++)
        {
            if (_sum.X[j] != 0 || _penalty.Weights[j] == 0)
            {
                _set.Add(j);
            }
        }

        (_wasShort, _isCondensed, IsSettled, IsConvex) = (false, false, false, _sum.IsConvex);
        Point.Begin();
        return (!IsConvex || _sum.IsNonNegative) && TakePenalty();
    }

    /// <summary>
    /// Goes on from the last answer under a new penalty, with so many solves still to come. The start is extrapolated,
    /// and the set is chosen by the strong rule of Tibshirani et al. (2012).
    /// </summary>
    public bool Resume(int solves)
    {
        double kink = _penalty.Kink;
        _predictor.Record();
        if (IsConvex != _sum.IsConvex || !TakePenalty())
        {
            return false;
        }

        if (!_isCondensed && !_penalty.IsTangent && _choice.PrefersAllProducts(solves))
        {
            _choice.TakeAllProducts();
            Point.Refresh();
            (_isCondensed, IsSettled) = (true, true);
        }
        else if (!_isCondensed)
        {
            double share = Math.Min(1 - (StrongShare * ((kink / _penalty.Kink) - 1)), 1);
            bool isInView = share * _penalty.Kink >= Screening.NearShare * kink || _set.Count == _sum.Features;
            _screening.Expect(solves);
            _screening.DropIdle(IdleShare, _choice);
            IsSettled = isInView && !_penalty.IsTangent && _screening.Admit(share);
        }

        if (!_losses.IsQuadratic && _predictor.Guess(_set.Values) is { } level)
        {
            _choice.Rows.Begin(_model.Moves());
            Point.TryJump(_choice.Rows.Image, level);
        }

        return true;
    }

    /// <summary>
    /// Takes one step. Returns whether its model was solved to the aim, and the share that was taken.
    /// </summary>
    /// <param name="aim">As for <see cref="QuadraticModel.Minimise"/>.</param>
    /// <param name="fall">The same.</param>
    /// <param name="isExtra">Whether an exact model might have spared this step.</param>
    /// <param name="cancellation">Ends the sweeps.</param>
    public (bool IsSolved, double Share) Step(double aim, double fall, bool isExtra, CancellationToken cancellation)
    {
        Response response = _isCondensed && _choice.Gram is { } all ? all : _choice.Begin(isExtra, _wasShort);
        double pull = Point.HasIntercept && !Point.IsAhead ? _sum.Team.Sum(_losses.Slopes) : 0;

        // Under a squared loss, θ is the slopes as the intercept would leave them.
        bool isKnown = Point.HasGradient && _losses.IsQuadratic;
        if (!isKnown)
        {
            _choice.Rows.Differentiate(_losses.Slopes, Point.Gradient);
        }

        _model.Begin(response, Point.Gradient, isKnown ? 0 : pull, Scale);
        if (_losses.IsQuadratic && _predictor.Guess(_set.Guess) is not null && _choice.Gram is null)
        {
            _model.TryGuess(rounding: 0);
        }

        bool isSolved = _model.Minimise(aim, fall, cancellation);
        double total = _set.Scale * _choice.Metric.Total, shift = total > 0 ? -pull / total : 0;
        (RowResponse rows, Column moves) = (_choice.Rows, _model.Moves());
        if (_isCondensed && _choice.Gram is { } gram)
        {
            Point.AdvanceWithoutRows(gram.Product, pull, shift);
            return (isSolved, 1);
        }

        if (_choice.Gram is not null)
        {
            rows.Begin(moves);
        }

        if (!_losses.IsQuadratic)
        {
            _losses.Predict(_choice.Metric.Weights, _set.Scale, rows.Image, shift - rows.Level);
        }

        double share = Point.Advance(rows.Image, shift - rows.Level);
        _wasShort = share < 1;
        return (isSolved && !_wasShort, share);
    }

    /// <summary>
    /// Bounds what x could still gain, and admits the columns that want to move. While a settled set alone clearly
    /// misses the tolerance, the others are not looked at, and the gap is no bound.
    /// </summary>
    public Certificate Check(double tolerance)
    {
        (double rowGap, double allowed, Admitted) = (Point.RowGap, tolerance * Scale, 0);
        if (!Point.HasGradient)
        {
            _choice.Rows.Differentiate(_losses.Multipliers, Point.Gradient);
            Point.HasGradient = true;
        }

        if (_penalty.IsTangent)
        {
            _screening.Differentiate();
            _penalty.Linearise(Point.Gradient, _losses.Norms);
        }

        Certificate found = _gap.OfSet(IsConvex, rowGap, Scale);
        if (found.Rounding > MostRoundingShare * allowed && Point.HasDrifted)
        {
            Point.Refresh();
            return Check(tolerance);
        }

        if (!_penalty.IsTangent)
        {
            if (IsSettled && found.Unexcused > allowed)
            {
                return found;
            }

            _screening.Differentiate();
        }

        if (_gap.WithOthers(_screening.Near) is not { } whole)
        {
            IsSettled = true;
            return found;
        }

        if (whole.Unexcused > allowed || !IsSettled)
        {
            _screening.DropIdle(IdleShare, _choice);
            int count = _set.Count;
            bool hasRoom = _screening.Admit(AdmittedShare);
            Admitted = _set.Count - count;
            IsSettled = hasRoom && (IsSettled || Admitted < SettledGrowth * count);
        }

        return whole;
    }

    /// <summary>Tells each term its value.</summary>
    public void Publish()
    {
        _penalty.Term.LatestValue = _penalty.Value();
        foreach (LossBlock block in _losses.Blocks)
        {
            block.Term.LatestValue = Point.IsAhead ? _losses.Value : block.Value;
        }
    }

    /// <summary>The residuals of a loss at x, or none if the rows have not been kept up.</summary>
    public ReadOnlySpan<double> ResidualsOf(Term term) =>
        !Point.IsAhead && Array.Find(_losses.Blocks, block => block.Term == term) is { } loss
            ? loss.Of(_losses.Residuals).Span
            : [];

    /// <summary>A penalty that is flat to one side does not bound x, and so gives no gap.</summary>
    private bool TakePenalty()
    {
        if (!_penalty.HasProx)
        {
            return false;
        }

        _penalty.TakePenalty();
        Point.Reprice();
        return double.IsFinite(Point.Objective) && _penalty.Term.Weight > 0 && _penalty.Growth(1).Slope > 0;
    }
}
