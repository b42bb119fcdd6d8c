using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The constraints of a surrogate. A constraint has no slope of its own, so its μ and its steepness come from the terms
/// that push against it, and no result depends on how it was scaled.
/// </summary>
internal sealed class Feasibility
{
    // A constraint starts this many times stiffer than the other terms. A nonconvex problem gets more, or it would
    // leave the valley of its start before the constraints are felt.
    private const double ConvexStiffening = 10;
    private const double NonconvexStiffening = 100;

    // A violation of this many times the size that the rows had is running away, and μ is then cut to this share.
    private const double RunawayGrowth = 1e3;
    private const double RunawayCut = 1e-2;

    // An unknown near 0 counts at this share of the size at which it would matter to the other terms, but never
    // above the largest unknown.
    private const double NaturalShare = 1e-2;

    // One that they do not read, such as a slack, has only the constraints to go by, and counts at this share of that.
    private const double ConstrainedShare = 1e-4;

    // Constraints are held to this even where the objective is asked for fewer digits.
    private const double LoosestTolerance = 1e-8;

    // Multipliers prove that no point within the inverse of this many times the size of x is feasible.
    private const double Cancellation = 1e-7;

    // A violation that is left at over this share of the size of its row is not for want of digits.
    private const double ClearViolation = 1e-5;

    private readonly Evaluator _sum;
    private readonly SmoothedTerm[] _terms;
    private readonly ConstraintRows[] _constraints;
    private readonly Column _sizes, _reaches, _work;
    private double _strictness = 1;

    public Feasibility(Evaluator sum, SmoothedTerm[] terms)
    {
        (_sum, _terms) = (sum, Array.FindAll(terms, smoothed => smoothed.IsConstraint));
        Penalties = Array.FindAll(terms, smoothed => !smoothed.IsConstraint);
        _constraints = Array.ConvertAll(_terms, smoothed => new ConstraintRows(smoothed));
        int unknowns = _terms.Length > 0 ? sum.Unknowns : 0;
        (_sizes, _reaches, _work) = (Column.Allocate(unknowns), Column.Allocate(unknowns), Column.Allocate(unknowns));
    }

    /// <summary>The terms that are not constraints.</summary>
    public SmoothedTerm[] Penalties { get; }

    /// <summary>Learns the tolerance that relative gaps and violations will be held against.</summary>
    public void AimAt(double tolerance) => _strictness = Math.Max(1, tolerance / LoosestTolerance);

    /// <summary>Chooses each first μ, once the penalties have theirs.</summary>
    public void Smooth(bool isConvex)
    {
        Array.ForEach(_constraints, static rows => rows.Begin());
        for (int k = 0; k < Penalties.Length && _terms.Length > 0; k++)
        {
            Penalties[k].Term.Reinspect();
            Penalties[k].Measure(moved: false);
        }

        for (int j = 0; j < _sizes.Length; j++)
        {
            double unit = 1 / Math.Sqrt(Press(j, Penalties, except: null, byForce: false));
            _sizes[j] = double.IsFinite(unit) ? unit : Domain.ProbeSize(_sum.X[j]);
        }

        foreach (ConstraintRows rows in _constraints)
        {
            rows.Equilibrate(_sizes, _work);
        }

        // One that reads no unknown of the penalties matches the constraints that do.
        double stiffening = isConvex ? ConvexStiffening : NonconvexStiffening;
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (SmoothedTerm smoothed in _terms)
            {
                double stiffness = stiffening * Balance(smoothed, Penalties, byForce: false);
                bool isApart = double.IsNaN(stiffness) && pass > 0;
                stiffness = isApart ? Balance(smoothed, _terms, byForce: false) : stiffness;
                smoothed.Smooth(smoothed.Term.Weight / stiffness);
            }
        }
    }

    /// <summary>
    /// An objective can fall faster than the surrogate of a constraint rises, far from it. If the observed rows have
    /// run off like that, stiffens the constraints and returns true.
    /// </summary>
    public bool CatchRunaway()
    {
        bool hasRunAway = Array.Exists(
            _constraints, static rows => rows.Largest > 0 && rows.Violation > RunawayGrowth * rows.Largest);
        for (int k = 0; k < _terms.Length && hasRunAway; k++)
        {
            _terms[k].Smooth(RunawayCut * _terms[k].Smoothing);
        }

        return hasRunAway;
    }

    /// <summary>Measures the inspected constraints, once the penalties have been.</summary>
    public void Measure(bool moved)
    {
        foreach (SmoothedTerm smoothed in _terms)
        {
            smoothed.Measure(moved);
        }

        double largest = _sizes.Length > 0 ? Math.Abs(TensorPrimitives.MaxMagnitude<double>(_sum.X.Span)) : 0;
        for (int j = 0; j < _sizes.Length; j++)
        {
            double natural = Math.Max(NaturalShare * NaturalSize(j), ConstrainedShare * ConstrainedSize(j));
            _sizes[j] = Math.Max(Math.Abs(_sum.X[j]), largest > 0 ? Math.Min(natural, largest) : natural);
        }

        foreach (ConstraintRows rows in _constraints)
        {
            SmoothedTerm smoothed = rows.Smoothed;
            if (smoothed.IsActive)
            {
                smoothed.Expect(Math.Sqrt(Balance(smoothed, Penalties, byForce: true)) / smoothed.Term.Weight);
                rows.Measure(_sizes, _work);
            }
        }
    }

    /// <inheritdoc cref="ConstraintRows.RelativeGap"/>
    public double RelativeGap(SmoothedTerm smoothed) =>
        _strictness * _constraints[Array.IndexOf(_terms, smoothed)].RelativeGap();

    /// <inheritdoc cref="ConstraintRows.RelativeViolation"/>
    public double RelativeViolation()
    {
        double worst = 0;
        foreach (ConstraintRows rows in _constraints)
        {
            worst = Math.Max(worst, rows.RelativeViolation());
        }

        return _strictness * worst;
    }

    /// <summary>Whether the observed rows are well outside a constraint.</summary>
    public bool IsClearlyViolated() => RelativeViolation() > _strictness * ClearViolation;

    /// <summary>
    /// Farkas's lemma on the measured slopes: the rows miss by some margin along them, yet their pulls on x cancel, so
    /// that no move can make it up. The constraints may ask for moves far beyond any size that the penalties know.
    /// </summary>
    public bool IsRefuted()
    {
        if (_terms.Length == 0 || !IsClearlyViolated())
        {
            return false;
        }

        (double margin, double pull, double left, double farLeft) = (0, 0, 0, 0);
        _sum.Team.Clear(_reaches);
        foreach (ConstraintRows rows in _constraints)
        {
            rows.WidenToReach(_reaches, _work);
        }

        _sum.Team.Clear(_work);
        foreach (ConstraintRows rows in _constraints)
        {
            (double own, double ownPull) = rows.Forces();
            (margin, pull) = (margin + own, pull + ownPull);
            rows.Smoothed.Term.AddGradient(_work);
        }

        _sum.Bounds?.WriteProjected(_work, _work);
        for (int j = 0; j < _work.Length; j++)
        {
            left += Math.Abs(_work[j]) * (_sizes[j] > 0 ? _sizes[j] : 1);
            farLeft += Math.Abs(_work[j]) * _reaches[j];
        }

        return left < Cancellation * Math.Min(margin, pull) && farLeft < Cancellation * margin;
    }

    /// <summary>The least size at which an unknown would make up the residuals of a penalty, or else 0.</summary>
    private double NaturalSize(int unknown)
    {
        double least = double.PositiveInfinity;
        foreach (SmoothedTerm smoothed in Penalties)
        {
            double size = Math.Max(smoothed.DataMagnitude, smoothed.Size)
                / Math.Sqrt(smoothed.Squares[unknown] / smoothed.TotalWeight);
            least = smoothed.IsActive && size > 0 ? Math.Min(least, size) : least;
        }

        return double.IsFinite(least) ? least : 0;
    }

    /// <summary>The greatest size at which an unknown would make up the terms of a constraint, or else 0.</summary>
    private double ConstrainedSize(int unknown)
    {
        double greatest = 0;
        foreach (SmoothedTerm smoothed in _terms)
        {
            double size = smoothed.Magnitude / Math.Sqrt(smoothed.Squares[unknown] / smoothed.TotalWeight);
            greatest = smoothed.IsActive && double.IsFinite(size) ? Math.Max(greatest, size) : greatest;
        }

        return greatest;
    }

    /// <summary>
    /// The stiffness, or the squared slope, at which a constraint would match other terms: the geometric mean over
    /// the unknowns that both read, which no column's units change. NaN if there are none.
    /// </summary>
    private static double Balance(SmoothedTerm constraint, SmoothedTerm[] rivals, bool byForce)
    {
        (double logarithms, int count, Column own) = (0, 0, constraint.Squares);
        for (int j = 0; j < own.Length; j++)
        {
            if (Press(j, rivals, constraint, byForce) / own[j] is > 0 and < double.PositiveInfinity and var ratio)
            {
                (logarithms, count) = (logarithms + Math.Log(ratio), count + 1);
            }
        }

        return Math.Exp(logarithms / count);
    }

    /// <summary>The curvature that some terms put on an unknown, or the sum of their rows' squared forces.</summary>
    private static double Press(int unknown, SmoothedTerm[] terms, SmoothedTerm? except, bool byForce)
    {
        double sum = 0;
        foreach (SmoothedTerm smoothed in terms)
        {
            double weight = smoothed == except ? 0 : smoothed.Term.Weight, force = weight * smoothed.RmsSlope;
            sum += (byForce ? force * force : weight * smoothed.Stiffness) * smoothed.Squares[unknown];
        }

        return sum;
    }
}
