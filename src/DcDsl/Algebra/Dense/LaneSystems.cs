using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Eight small damped least-squares steps at once. One such system is too small to fill a register, so each has a lane.
/// </summary>
/// <param name="rows">The residuals of each.</param>
/// <param name="unknowns">Its unknowns.</param>
internal sealed class LaneSystems(int rows, int unknowns)
{
    /// <summary>The same at every SIMD width, so that the width changes no result.</summary>
    public const int Lanes = Column.PerLine;

    // A pivot under this share of its diagonal entry is rounding, and its unknown is left out.
    private const double LeastPivotShare = 1e-13;

    // [J r] by columns. Its Gram matrix by rows, whose factor ends in the forward solution.
    private readonly Column _entries = Column.Allocate((unknowns + 1) * rows * Lanes);
    private readonly Column _factor = Column.Allocate((unknowns + 1) * unknowns * Lanes);
    private readonly Column _steps = Column.Allocate(unknowns * Lanes);

    /// <summary>For each lane, the share of the diagonal that is added to it.</summary>
    public Column Damping { get; } = Column.Allocate(Lanes);

    /// <summary>Takes a lane's J and then its r, column after column, from stretches of one length.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Take(int lane, ReadOnlySpan<Column> stretches)
    {
        Column entries = _entries;
        foreach (ref readonly Column stretch in stretches)
        {
            foreach (double value in stretch.Span)
            {
                entries[lane] = value;
                lane += Lanes;
            }
        }
    }

    /// <summary>An entry of −(JᵀJ + damping)⁻¹Jᵀr, as last solved.</summary>
    public double Step(int lane, int unknown) => -_steps[(unknown * Lanes) + lane];

    /// <summary>The pivots that the last solve kept.</summary>
    public int Rank(int lane)
    {
        int rank = 0;
        for (int j = 0; j < unknowns; j++)
        {
            rank += _factor[(((j * unknowns) + j) * Lanes) + lane] > 0 ? 1 : 0;
        }

        return rank;
    }

    public void Solve() => Simd.RunWhole(new SolveLoop(this, rows, unknowns), 0, Lanes);

    /// <summary>Cholesky's method, with the inverse of each pivot in its place.</summary>
    private readonly struct SolveLoop(LaneSystems owner, int rows, int unknowns) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            (Column entries, Column factor, Column steps) = (owner._entries, owner._factor, owner._steps);
            (int column, int line) = (rows * Lanes, unknowns * Lanes);
            for (int lane = start; lane < end; lane += TV.Count)
            {
                for (int j = 0; j < unknowns; j++)
                {
                    int own = (j * line) + lane, pivot = j * Lanes;
                    TV diagonal = Dot<TV>(entries, (j * column) + lane, (j * column) + lane, column);
                    TV left = TV.MultiplyAdd(owner.Damping.Load<TV>(lane), diagonal, diagonal)
                        - Dot<TV>(factor, own, own, pivot);
                    TV inverse =
                        TV.Less(TV.Broadcast(LeastPivotShare) * diagonal, left) & (TV.Broadcast(1) / TV.Sqrt(left));
                    factor.Store(own + pivot, inverse);
                    for (int k = j + 1; k <= unknowns; k++)
                    {
                        TV gram = Dot<TV>(entries, (j * column) + lane, (k * column) + lane, column);
                        int other = (k * line) + lane;
                        factor.Store(other + pivot, inverse * (gram - Dot<TV>(factor, own, other, pivot)));
                    }
                }

                for (int j = unknowns - 1; j >= 0; j--)
                {
                    int at = (j * Lanes) + lane;
                    TV rest = factor.Load<TV>((unknowns * line) + at);
                    for (int k = j + 1; k < unknowns; k++)
                    {
                        rest -= factor.Load<TV>((k * line) + at) * steps.Load<TV>((k * Lanes) + lane);
                    }

                    steps.Store(at, rest * factor.Load<TV>((j * line) + at));
                }
            }

            return default;
        }

        [MethodImpl(Compile.Inline)]
        private static TV Dot<TV>(Column values, int first, int second, int span)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default;
            for (int at = 0; at < span; at += Lanes)
            {
                sum = TV.MultiplyAdd(values.Load<TV>(first + at), values.Load<TV>(second + at), sum);
            }

            return sum;
        }
    }
}
