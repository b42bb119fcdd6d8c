using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>The points at which the model of a problem is lowest, over the choices of one term's free rows.</summary>
internal sealed class Proposals(Evaluator sum, int capacity)
{
    // Of its first curvature, or of its parabola's, a row that is to be freed must have this share left.
    private const double HeldPivotShare = 1e-11, PivotShare = 1e-6;

    // Costs this close differ by rounding alone.
    private const double SameChoice = 1e-9;

    private readonly WorkingSet _set = new(capacity, sum.Terms.Max(term => term.Length));
    private readonly SwapSearch _search = new(sum.Team, Size(sum, capacity));
    private readonly Column _responses = Column.Allocate(Size(sum, capacity) * Column.Padded(sum.Unknowns));
    private readonly Column _centre = Column.Allocate(sum.Unknowns), _point = Column.Allocate(sum.Unknowns);

    public ExchangeModel Model { get; } = new(sum);

    /// <summary>The lowest first.</summary>
    public Shortlist Points { get; } = new(sum.Unknowns);

    /// <inheritdoc cref="WorkingSet.Stretches"/>
    public int Stretches => _set.Stretches;

    /// <summary>Makes them at the current point, which has this objective. Returns false if there are none.</summary>
    public bool Make(Term term, double objective, int round, in Run run)
    {
        var random = new SplitMix(run.Options.Seed, ~round);
        if (!Model.Begin(term, run.Cancellation))
        {
            return false;
        }

        _set.Choose(Model, round, _point, ref random);
        if (_set.Count == 0 || !WriteTableau(run.Cancellation))
        {
            return false;
        }

        // Most outliers are plain ones, and it is worth forcing in only those that another row can make way for.
        double dearest = Model.Holds ? double.PositiveInfinity : Model.Rows.BorderValue;
        _search.Begin(_set.Rows, _set.MostFree, objective, dearest);
        if (Model.Holds)
        {
            ListChoices(ref random, run.Cancellation);
        }
        else
        {
            FindBest(objective, ref random, run.Cancellation);
        }

        return true;
    }

    private static int Size(Evaluator sum, int capacity) => Math.Min(capacity, sum.Terms.Max(term => term.Length));

    /// <summary>
    /// Knots and columns are ranked by the true objective, as the model may be poor where the other terms move far.
    /// </summary>
    private void ListChoices(ref SplitMix random, CancellationToken cancellation)
    {
        Points.Begin(_point, Evaluate());
        (double last, double before) = (_search.Cost, double.NaN);
        while (!cancellation.IsCancellationRequested && _search.Next(ref random))
        {
            // Every other choice is mostly the best one again.
            double cost = _search.Cost;
            if (!(Math.Abs(cost - before) <= SameChoice * Math.Abs(cost)))
            {
                Points.Offer(_point, Evaluate());
            }

            (last, before) = (cost, last);
        }
    }

    /// <summary>Outliers are ranked by the model, whose points are fits by another loss than the term's own.</summary>
    private void FindBest(double objective, ref SplitMix random, CancellationToken cancellation)
    {
        double offset = objective - _search.Cost;
        Points.Begin(sum.X, objective);
        while (!cancellation.IsCancellationRequested && _search.Next(ref random))
        {
            if (_search.Cost + offset is var predicted && Points.PlaceOf(predicted) == 0)
            {
                Points.Offer(Point(), predicted);
            }
        }
    }

    /// <summary>Takes the point of the present choice into the bounds, and returns its objective.</summary>
    private double Evaluate()
    {
        sum.X.CopyFrom(Point());
        sum.MoveIn();
        _point.CopyFrom(sum.X);
        return sum.Objective();
    }

    private Column Response(int k) => _responses.Slice(k * Column.Padded(sum.Unknowns), sum.Unknowns);

    private Column Point()
    {
        _point.CopyFrom(_centre);
        for (int k = 0; k < _set.Count; k++)
        {
            sum.Team.Add(_point, _search.Sizes[k] - _set.Rows[k].Size, Response(k), _point);
        }

        return _point;
    }

    /// <summary>
    /// The entries are those of the model along the responses as they came out, so an error in one enters squared.
    /// </summary>
    private bool WriteTableau(CancellationToken cancellation)
    {
        (Tableau tableau, Team team, Candidate[] rows) = (_search.Tableau, sum.Team, _set.Rows);
        Model.Factor(rows.AsSpan(0, _set.Count));
        Model.Step(_centre);
        tableau.Begin(_set.Count);
        for (int i = 0; i < _set.Count && !cancellation.IsCancellationRequested; i++)
        {
            Model.Respond(rows[i].Row, Response(i));
            tableau.Right[i] = team.Dot(Model.Slope, Response(i)) + team.Dot(_centre, Model.Residual);
            for (int j = 0; j <= i; j++)
            {
                tableau[i][j] = tableau[j][i] = team.Dot(Response(j), Model.Residual) - Model.Pulls[rows[j].Row];
            }

            double least =
                Model.Holds ? HeldPivotShare * Math.Abs(tableau[i][i]) : PivotShare * Model.Weights[rows[i].Row];
            rows[i] = rows[i] with { LeastCurvature = least };
        }

        team.Add(_centre, 1, sum.X, _centre);
        return !cancellation.IsCancellationRequested;
    }
}
