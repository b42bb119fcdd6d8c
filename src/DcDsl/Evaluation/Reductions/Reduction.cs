using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Evaluation;

/// <summary>A twin of a problem in which a few rows stand in for those of its tall, dense, affine loss.</summary>
internal abstract class Reduction
{
    // A smaller matrix stays in the cache, and is not worth the memory and the set-up of a twin.
    private const long FewestEntries = 1 << 16;

    private readonly DenseMatrix _matrix;

    protected Reduction(Evaluator whole, Term loss, int rows)
    {
        (Whole, Loss, _matrix) = (whole, loss, new(rows, whole.Features));
        StandIn = loss.OnOtherRows(RowMap.Linear(loss.Name, _matrix, loss.Map.HasIntercept));
        Twin = whole.Twin(Array.IndexOf(whole.Terms, loss), StandIn);

        // Bounds may come later, and their memory is taken now.
        Twin.Domain.ReserveBounds();
    }

    public Evaluator Whole { get; }

    public Evaluator Twin { get; }

    /// <summary>Whether the loss still has a dense matrix.</summary>
    public bool Applies => Loss.Map.Matrix is DenseMatrix;

    protected Term Loss { get; }

    protected Term StandIn { get; }

    /// <summary>The loss's matrix, while this <see cref="Applies"/>.</summary>
    protected DenseColumns AllRows => ((DenseMatrix)Loss.Map.Matrix!).Storage;

    protected DenseColumns Rows => _matrix.Storage;

    protected Column Gains => StandIn.Settings.Data[0];

    /// <summary>Those of the stand-in at the whole problem's point, until they are <see cref="Load"/>ed.</summary>
    protected Column Residuals => StandIn.Settings.Data[1];

    /// <summary>Gives the twin the point, the penalties and the bounds that the whole problem has now.</summary>
    public void Follow()
    {
        for (int k = 0; k < Whole.Terms.Length; k++)
        {
            Twin.Terms[k].TakePenalty(Whole.Terms[k]);
        }

        (StandIn.Settings.Weight, Twin.Team.Threads) = (Loss.Weight, Whole.Team.Threads);
        Twin.Domain.TakeBounds(Whole.Domain);
        Twin.MoveTo(Whole.X.Span);
    }

    /// <summary>Gives the whole problem the twin's point and values, but does not move its terms there.</summary>
    public void Return()
    {
        Whole.X.CopyFrom(Twin.X);
        for (int k = 0; k < Whole.Terms.Length; k++)
        {
            Whole.Terms[k].LatestValue = Twin.Terms[k].LatestValue;
        }
    }

    /// <summary>The one term on a large dense matrix, if the others are penalties on x or on its differences.</summary>
    protected static Term? FindLoss(Evaluator sum) =>
        sum is { IsAffine: true, Constraints.Terms: [], Domain.Layout: null }
        && Array.FindAll(sum.Terms, term => term.Map.Replaceable is not null) is
            [{ Map: LinearMap { Matrix: DenseMatrix { Entries: >= FewestEntries } } } loss]
            ? loss
            : null;

    /// <summary>Takes rows, gains and residuals that have been written. Returns whether they are all finite.</summary>
    protected bool Load()
    {
        bool isFinite = _matrix.TakeStorage();
        Twin.MoveTo(Whole.X.Span);
        double sum = 0;
        for (int i = 0; i < Gains.Length; i++)
        {
            sum += Residuals[i] -= Gains[i] * StandIn.Map.Point[i];
        }

        return isFinite && double.IsFinite(sum);
    }
}
