using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>Smooth losses on matrices plus a penalty on x, as coordinate steps see them.</summary>
internal sealed class CoordinateModel
{
    // The caution of a row on which the loss is straight, at a damping of 1.
    private const double Caution = 1e-3;

    private readonly Surrogate _surrogate;
    private readonly Evaluator _sum;
    private readonly TermStage _size;
    private readonly QuadraticModel _quadratic;
    private readonly RowCurvature[] _rows;

    private CoordinateModel(Surrogate surrogate, TermStage[] losses, TermStage size)
    {
        (_surrogate, _sum, Losses, _size) = (surrogate, surrogate.Sum, losses, size);
        (Penalty, Curvatures) = (new CoordinatePenalty(size.Term), Column.Allocate(_sum.Unknowns));
        _quadratic = new QuadraticModel(_sum.Domain, losses, Penalty);
        _rows = Array.ConvertAll(losses, loss => new RowCurvature(loss));
    }

    public CoordinatePenalty Penalty { get; }

    public TermStage[] Losses { get; }

    /// <summary>The curvature of the losses along each column.</summary>
    public Column Curvatures { get; }

    /// <summary>The sweeps of this solve, in passes over the whole matrix.</summary>
    public double Work => (double)_quadratic.Visits / _sum.Features;

    /// <summary>The Σ H·δ² of a sweep that amounts to a stationarity of 1.</summary>
    public double SweepScale => _surrogate.Scales.SweepScale(Losses);

    /// <summary>A model, if the problem has the form for one.</summary>
    public static CoordinateModel? For(Surrogate surrogate)
    {
        TermStage[] stages = surrogate.Stages;
        TermStage[] losses = Array.FindAll(stages, stage => stage.Term is
        {
            Map: { Matrix: not null, IsOperator: true }, IsAffine: true,
            Smoother: { IsSmooth: true, IsLinear: false, HasConcavePart: false },
        } && stage.Term.Map.HasIntercept == surrogate.Sum.Domain.HasIntercept);
        TermStage? size = Array.Find(stages, stage => stage.Term is
        {
            IsBare: true, Smoother: { HasScalarProx: true, IsConstraint: false },
        });
        return losses.Length > 0 && stages.Length == losses.Length + 1 && size is not null
            ? new(surrogate, losses, size)
            : null;
    }

    /// <summary>Starts a solve. Returns false without matrices, weights on the losses, or a free intercept.</summary>
    public bool Begin()
    {
        _surrogate.Begin();
        Array.ForEach(_rows, static rows => rows.Restart());
        _quadratic.Restart();
        bool boundsIntercept = _sum.Domain.HasIntercept && _sum.Bounds?.IsBounded(_sum.Features) == true;
        return !boundsIntercept && Array.TrueForAll(Losses, static loss => loss is
        {
            IsActive: true, Term.Map.Matrix: not null,
        });
    }

    /// <summary>Measures the losses that were last inspected, and takes the tangent of the penalty there.</summary>
    public void Linearise(Column gradient)
    {
        _surrogate.Measure(Losses, moved: false);
        _sum.Team.Clear(Curvatures);
        foreach (TermStage loss in Losses)
        {
            _sum.Team.Add(Curvatures, loss.Term.Weight * loss.Stiffness, loss.Squares, Curvatures);
        }

        Penalty.Linearise(gradient, Curvatures);
    }

    /// <summary>Inspects and measures the penalty too, and adds its slopes to the gradient of the losses.</summary>
    public void Complete(Column gradient)
    {
        Penalty.Inspect();
        _size.Term.AddGradient(gradient);
        _surrogate.Measure(moved: false);
    }

    /// <inheritdoc cref="QuadraticModel.Minimise"/>
    public bool Minimise(
        double damping, Column gradient, ReadOnlySpan<int> columns, double rough, double final,
        CancellationToken cancellation)
    {
        foreach (RowCurvature rows in _rows)
        {
            rows.Update(1, Math.Min(1, damping * Caution));
            _sum.Team.Scale(damping, rows.Stage.Metric, rows.Stage.Metric);
        }

        return _quadratic.Minimise(gradient, columns, rough, final, cancellation);
    }
}
