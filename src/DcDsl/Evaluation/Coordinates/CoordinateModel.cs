using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>A smooth loss on a matrix plus a penalty on x, as coordinate steps see them.</summary>
internal sealed class CoordinateModel
{
    // The caution of a row on which the loss is straight, at a damping of 1.
    private const double Caution = 1e-3;

    private readonly Surrogate _surrogate;
    private readonly TermStage _loss;
    private readonly TermStage _size;
    private readonly QuadraticModel _quadratic;
    private readonly RowCurvature _curvature;

    private CoordinateModel(Surrogate surrogate, TermStage loss, TermStage size)
    {
        (_surrogate, _loss, _size, Penalty) = (surrogate, loss, size, new CoordinatePenalty(size.Term));
        (_quadratic, _curvature) = (new QuadraticModel(loss.Term, Penalty), new RowCurvature(loss));
    }

    public CoordinatePenalty Penalty { get; }

    public Term Loss => _loss.Term;

    /// <summary>The sweeps of this solve, in passes over the whole matrix.</summary>
    public double Work => (double)_quadratic.Visits / Loss.Map.Columns;

    /// <summary>The Σ H·δ² of a sweep that amounts to a stationarity of 1.</summary>
    public double SweepScale => _surrogate.Scales.SweepScale(_loss);

    /// <summary>A model, if the problem has the form for one.</summary>
    public static CoordinateModel? For(Surrogate surrogate)
    {
        TermStage[] stages = surrogate.Stages;
        TermStage? loss = Array.Find(stages, stage => stage.Term is
        {
            Map: { Matrix: not null, IsOperator: true }, IsAffine: true,
            Smoother: { IsSmooth: true, IsLinear: false, HasConcavePart: false },
        });
        TermStage? size = Array.Find(stages, stage => stage.Term is
        {
            IsBare: true, Smoother: { HasScalarProx: true, IsConstraint: false },
        });
        return stages.Length == 2 && loss is not null && size is not null ? new(surrogate, loss, size) : null;
    }

    /// <summary>Starts a solve. Returns false without a matrix, a weight on the loss, or a free intercept.</summary>
    public bool Begin()
    {
        _surrogate.Begin();
        _curvature.Restart();
        _quadratic.Restart();
        bool boundsIntercept = Loss.Map.HasIntercept && _surrogate.Sum.Bounds?.IsBounded(Loss.Map.Columns) == true;
        return Loss.Map.Matrix is not null && _loss.IsActive && !boundsIntercept;
    }

    /// <summary>The curvature of the loss along one column.</summary>
    public double Curvature(int column) => Loss.Weight * _loss.Stiffness * _loss.Squares[column];

    /// <summary>Measures the loss that was last inspected, and takes the tangent of the penalty there.</summary>
    public void Linearise(Column gradient)
    {
        _surrogate.Measure([_loss], moved: false);
        Penalty.Linearise(gradient, _loss.Squares, Loss.Weight * _loss.Stiffness);
    }

    /// <summary>Inspects and measures the penalty too, and adds its slopes to the gradient of the loss.</summary>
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
        _curvature.Update(1, Math.Min(1, damping * Caution));
        Loss.Map.Team.Scale(damping, _loss.Metric, _loss.Metric);
        return _quadratic.Minimise(_loss.Metric, gradient, columns, rough, final, cancellation);
    }
}
