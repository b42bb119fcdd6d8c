using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// The Newton model of a problem at a point, in which the rows of one term are parabolas that can be switched off.
/// </summary>
internal sealed class ExchangeModel
{
    // A row on its kink is this many times stiffer than the other terms. That keeps a thousand points in line.
    private const double HeldStiffness = 1e12;

    // A free outlier keeps this share of its curvature, so that an unknown which only such rows read has a leverage.
    private const double FreeShare = 1e-8;

    private readonly Evaluator _sum;
    private readonly Surrogate _surrogate;
    private readonly NewtonModel _newton;
    private readonly Column _slope, _residual, _weights, _pulls;
    private FlatRows _rows;
    private double _stiffening;

    public ExchangeModel(Evaluator sum)
    {
        (_sum, _surrogate) = (sum, new(sum));
        _newton = new(_surrogate, factors: true);
        int rows = sum.Terms.Max(term => term.Length);
        (_slope, _residual) = (Column.Allocate(sum.Unknowns), Column.Allocate(sum.Unknowns));
        (_weights, _pulls) = (Column.Allocate(rows), Column.Allocate(rows));
    }

    public bool IsOutdated => _newton.IsOutdated;

    /// <summary>The cost of a factorisation, in gradients; infinite where there is none.</summary>
    public double Cost => _newton.Cost;

    public ref readonly FlatRows Rows => ref _rows;

    /// <summary>Whether bound rows are held at 0, against the other terms.</summary>
    public bool Holds { get; private set; }

    /// <summary>The curvature of each row.</summary>
    public Column Weights => _weights.Slice(0, Term.Length);

    /// <summary>The slope of each row at the end of the last step or response.</summary>
    public Column Pulls => _pulls.Slice(0, Term.Length);

    /// <summary>The gradient of the model at the point.</summary>
    public Column Slope => _slope;

    /// <summary>What the last response left of its gradient, by rounding.</summary>
    public Column Residual => _residual;

    private Term Term => _rows.Term;

    private Team Team => _sum.Team;

    /// <summary>Models the current point. Returns whether the term is a choice of rows there.</summary>
    public bool Begin(Term term, CancellationToken cancellation)
    {
        _sum.Begin(augmented: true);
        _surrogate.Begin();
        _surrogate.Smooth(sharpness: 1, isForNewton: true);
        if (!double.IsFinite(_sum.Evaluate(0, inspect: true)))
        {
            return false;
        }

        _surrogate.Measure(moved: false);
        _newton.Begin(cancellation);
        _newton.Restart();
        _newton.Weigh(lastStep: 0, irlsFloor: 1);
        foreach (RowCurvature rows in _newton.Rows)
        {
            if (!Counts(rows))
            {
                rows.Clear();
            }
        }

        _rows = new(term, _pulls);
        (Holds, _stiffening) = (false, 1);
        if (_rows.AreHeld && _rows.IsValid)
        {
            double others = 0, own = 0;
            foreach (RowCurvature rows in _newton.Rows)
            {
                Term each = rows.Smoothed.Term;
                for (int i = 0; each == term && i < term.Length; i++)
                {
                    rows.Metric[i] = _rows.Curvature(i) * Math.Pow(term.Sweep.Derivatives[i], 2);
                }

                each.Map.ColumnSquares(rows.Metric, uniform: false, _residual);
                double trace = Team.Sum(_residual.Slice(0, _sum.Features));
                (others, own) = each == term ? (others, trace) : (others + trace, own);
            }

            (Holds, _stiffening) = others > 0 && own > 0 ? (true, HeldStiffness * others / own) : (false, 1);
        }

        return _rows.IsValid;
    }

    /// <summary>Factors the model with the free rows switched off, but for some that stay where they are.</summary>
    public void Factor(ReadOnlySpan<Candidate> kept)
    {
        Weigh(kept);
        _slope.Span.Clear();
        foreach (RowCurvature rows in _newton.Rows)
        {
            if (rows.Smoothed.Term == Term)
            {
                AddRows(Pulls, _slope);
                Term.WriteMotion(Weights, rows.Metric);
                Term.WriteMotion(rows.Metric, rows.Metric);
            }
            else if (Counts(rows))
            {
                rows.Smoothed.Term.AddGradient(_slope);
            }
        }

        _newton.Assemble();
        _newton.Factor();
    }

    /// <summary>Writes the Newton step.</summary>
    public void Step(Column result)
    {
        Team.Scale(-1, _slope, result);
        _newton.Precondition(result);
        Team.Multiply(1, Weights, NewtonModel.Motion(Term, result), Pulls);
    }

    /// <summary>Writes how x follows when the parabola of one row is shifted by 1.</summary>
    public void Respond(int row, Column result)
    {
        Team.Clear(result);
        Team.Clear(Pulls);
        Team.Clear(_residual);
        Pulls[row] = -Weights[row];
        AddRows(Pulls, _residual);

        // Rows that are held make the factor lose digits, and iterative refinement brings them back.
        for (int passes = Holds ? 2 : 1; passes > 0; passes--)
        {
            _newton.Precondition(_residual);
            Team.Add(result, -1, _residual, result);
            Column motion = NewtonModel.Motion(Term, result);
            motion[row]--;
            Team.Multiply(1, Weights, motion, Pulls);
            Team.Clear(_residual);
            AddRows(Pulls, _residual);
            foreach (RowCurvature rows in _newton.Rows)
            {
                if (rows.Smoothed.Term is var other && other != Term && Counts(rows))
                {
                    other.Map.Image(result, other.Scratch);
                    Team.Multiply(1, rows.Metric, other.Scratch, other.Scratch);
                    other.Map.AddTranspose(other.Scratch, _residual);
                }
            }
        }
    }

    /// <summary>
    /// How the rows move when the term's data get noise of the variance that the weights imply. The mean square of
    /// that, times a row's curvature, is its leverage.
    /// </summary>
    public Column Jitter(ref SplitMix random)
    {
        Column noise = Pulls, weights = Weights;
        for (int i = 0; i < noise.Length; i++)
        {
            noise[i] = Math.Sqrt(12 * weights[i]) * (random.Uniform() - 0.5);
        }

        Team.Clear(_residual);
        AddRows(noise, _residual);
        _newton.Precondition(_residual);
        return NewtonModel.Motion(Term, _residual);
    }

    /// <summary>An inequality would hold the rows that now touch it, so it is left to the solve that follows.</summary>
    private static bool Counts(RowCurvature rows) => rows.Smoothed is { IsActive: true, Term.Smoother: var smoother }
        && (!smoother.IsConstraint || (smoother is { HasScalarProx: true, CouplesRows: false }
            && smoother.ConvexProx(double.MinValue, 1) == smoother.ConvexProx(double.MaxValue, 1)));

    private void Weigh(ReadOnlySpan<Candidate> kept)
    {
        Column z = Term.Sweep.Residuals, weights = Weights, pulls = Pulls;
        for (int i = 0; i < z.Length; i++)
        {
            bool isFree = _rows.IsFree(i);
            weights[i] = _stiffening * _rows.Curvature(i) * (!isFree ? 1 : Holds ? 0 : FreeShare);
            pulls[i] = isFree || Holds ? 0 : weights[i] * z[i];
        }

        foreach (Candidate candidate in kept)
        {
            (weights[candidate.Row], pulls[candidate.Row]) = (_stiffening * _rows.Curvature(candidate.Row), 0);
        }
    }

    /// <summary>result += Jᵀ·slopes.</summary>
    private void AddRows(Column slopes, Column result)
    {
        Term.WriteMotion(slopes, Term.Scratch);
        Term.Map.AddTranspose(Term.Scratch, result);
    }
}
