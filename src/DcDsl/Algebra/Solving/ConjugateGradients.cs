using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>A symmetric matrix that is known by its products.</summary>
internal interface ISymmetricOperator
{
    /// <summary>result = Hv.</summary>
    void Apply(Column v, Column result);

    /// <summary>Overwrites v with an estimate of H⁻¹v.</summary>
    void Precondition(Column v);
}

/// <summary>Preconditioned conjugate gradients.</summary>
/// <param name="team">The threads.</param>
/// <param name="unknowns">The size of H.</param>
/// <param name="mayBeSingular">Whether H may have free directions, along which the rounding in b would grow.</param>
internal sealed class ConjugateGradients(Team team, int unknowns, bool mayBeSingular = false)
{
    // A squared residual that has risen to this many times its least has met a part of b that H cannot give.
    private const double MostRise = 1e6;

    private readonly Column _residual = Column.Allocate(unknowns);
    private readonly Column _direction = Column.Allocate(unknowns);
    private readonly Column _work = Column.Allocate(unknowns);

    /// <summary>
    /// Overwrites b with H⁻¹b, until the preconditioned residual has fallen to a share. Returns false if it runs
    /// out of products, or meets a direction in which H is not positive; b then holds the descent found so far.
    /// </summary>
    public bool Solve<TMatrix>(TMatrix matrix, Column b, double share, int mostProducts, CancellationToken cancellation)
        where TMatrix : ISymmetricOperator
    {
        _residual.CopyFrom(b);
        _direction.CopyFrom(b);
        matrix.Precondition(_direction);
        team.Clear(b);
        double size = team.Dot(_residual, _direction), target = share * share * size, least = size;
        for (int done = 0; size > target && done < mostProducts && !cancellation.IsCancellationRequested; done++)
        {
            matrix.Apply(_direction, _work);
            double curvature = team.Dot(_direction, _work);
            if (!(curvature > 0))
            {
                team.Add(b, done == 0 ? 1 : 0, _direction, b);
                return false;
            }

            team.Add(b, size / curvature, _direction, b);
            team.Add(_residual, -size / curvature, _work, _residual);
            _work.CopyFrom(_residual);
            matrix.Precondition(_work);
            double next = team.Dot(_residual, _work);
            team.Add(_work, next / size, _direction, _direction);
            (size, least) = (next, Math.Min(least, next));
            if (mayBeSingular && size > MostRise * least)
            {
                break;
            }
        }

        return size <= target;
    }
}
