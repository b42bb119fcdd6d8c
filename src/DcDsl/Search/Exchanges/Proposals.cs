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

    private readonly WorkingSet _set = new(capacity, sum.Terms.Max(term => term.Length));
    private readonly SwapSearch _search = new(sum.Team, capacity);
    private readonly Column _responses = Column.Allocate(capacity * Column.Padded(sum.Unknowns));
    private readonly Column _centre = Column.Allocate(sum.Unknowns), _point = Column.Allocate(sum.Unknowns);

    public ExchangeModel Model { get; } = new(sum);

    /// <summary>The best ones first.</summary>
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

        _search.Begin(_set.Rows, _set.MostFree, objective);
        double offset = Math.Abs(objective) - _search.Cost;

        // Rows that were not quite at 0 make the present choice a new point. Otherwise only a lower one is of use.
        Points.Begin(Model.Holds ? Point() : sum.X, Math.Abs(objective));
        while (!run.Cancellation.IsCancellationRequested && _search.Next(ref random))
        {
            Points.Offer(Point(), _search.Cost + offset);
        }

        return true;
    }

    private Column Response(int k) => _responses.Slice(k * Column.Padded(sum.Unknowns), sum.Unknowns);

    private Column Point()
    {
        _point.CopyFrom(_centre);
        for (int k = 0; k < _set.Count; k++)
        {
            double size = _search.Tableau.IsFree(k) ? -_search.Tableau.Right[k] : 0;
            sum.Team.Add(_point, size - _set.Rows[k].Size, Response(k), _point);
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
