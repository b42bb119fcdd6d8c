using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The Hessian of the losses on the free directions, with no matrix written out. Conjugate gradients solve with it,
/// from the factor of the information.
/// </summary>
internal class LossHessian(Information information, CancellationToken cancellation) : ISymmetricOperator
{
    // The differences that give the formulas' second derivatives have few more digits than this.
    private const double Accuracy = 1e-6;
    private const int MostProducts = 1000;

    // A direction with this share of the curvature that the information gives it is flat, and an unknown with this
    // share of its typical move takes part.
    private const double FlatShare = 1e-3;

    private readonly Evaluator _sum = information.Sum;
    private readonly Bends _bends = new(information.Sum, information.Losses);
    private readonly ConjugateGradients _gradients =
        new(information.Sum.Team, information.Sum.Unknowns, mayBeSingular: true);

    /// <summary>Overwrites a gradient with its step. Returns false if the Hessian is not positive definite.</summary>
    public virtual bool Solve(Column b)
    {
        information.Free.ProjectGradient(b);
        bool isSolved = _gradients.Solve(this, b, Accuracy, MostProducts, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return isSolved;
    }

    /// <summary>
    /// The unknowns that can move together by only turning residuals that are vectors, as the poses of a whole map can.
    /// The information takes that for a change. Such a move is what is left of a random one, once all that the Hessian
    /// feels has been solved for.
    /// </summary>
    public int[] Turning()
    {
        var random = new SplitMix(0, 0);
        double[] roots = [.. information.Squares.Span.ToArray().Select(Math.Sqrt)];
        (Column move, Column pull) = (Column.Allocate(roots.Length), _sum.Gradient);
        for (int j = 0; j < roots.Length; j++)
        {
            move[j] = information.LeftOut[j] ? 0 : roots[j] * random.Normal();
        }

        information.Solve(move);
        Apply(move, pull);
        Solve(pull);
        _sum.Team.Add(move, -1, pull, move);
        Apply(move, pull);
        double curvature = _sum.Team.Dot(move, pull);
        information.Apply(move, pull);
        double[] sizes = [.. roots.Select((root, j) => information.LeftOut[j] ? 0 : Math.Abs(root * move[j]))];
        bool isFlat = Math.Abs(curvature) < FlatShare * _sum.Team.Dot(move, pull);
        double least = FlatShare * sizes.Average();
        move.KeepAlive();
        return isFlat ? [.. Enumerable.Range(0, sizes.Length).Where(j => sizes[j] > least)] : [];
    }

    public void Apply(Column v, Column result)
    {
        Multiply(v, result);
        information.Free.ProjectGradient(result);
        GC.KeepAlive(this);
    }

    public void Precondition(Column v) => information.Solve(v);

    /// <summary>Writes the product with a direction, heedless of the ties.</summary>
    protected void Multiply(Column v, Column result)
    {
        _sum.Team.Clear(result);
        Array.ForEach(information.Losses, loss => loss.AddProduct(v, result, loss.Curvatures, loss.Softenings));
        _bends.AddProduct(v, result);
        information.Held.Mask(result);
    }
}
