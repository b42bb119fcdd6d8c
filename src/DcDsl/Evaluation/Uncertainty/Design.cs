using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>The weighted rows of the losses at the current point, and the R of their QR factorisation.</summary>
internal sealed class Design : Information
{
    // A column of which less is left beside the others would give errors with under three right digits. Finite
    // differences have only half the digits to start with.
    private const double LeastShare = 1e-13;
    private const double LeastShareOfDifferences = 1e-6;

    private readonly Weighted<IEntries>[] _blocks;

    public Design(Evaluator sum, LossRows[] losses, HeldUnknowns held)
        : base(sum, losses, held)
    {
        (_blocks, R) = (new Weighted<IEntries>[losses.Length], new(sum.Unknowns));
        foreach ((int k, LossRows loss) in losses.Index())
        {
            Jacobian entries = new Jacobian(loss.Map = MapEntries.Exact(loss.Term.Map)).Store();
            _blocks[k] = new(entries, Weights[k]);
            entries.ColumnSquares(Weights[k], sum.Gradient);
            sum.Team.Add(Squares, 1, sum.Gradient, Squares);
        }

        held.Mask(Squares);
    }

    public HouseholderQr R { get; }

    /// <summary>Counts each row of a loss a number of times, from the next factorisation on.</summary>
    public void Repeat(int loss, int[] counts)
    {
        for (int i = 0; i < Weights[loss].Length; i++)
        {
            Weights[loss][i] = counts[i % counts.Length] * Losses[loss].Weights[i];
        }
    }

    public override void Precondition(Column v) => R.Solve(v);

    protected override void Decompose()
    {
        bool isExact = Array.TrueForAll(Losses, loss => MapEntries.AreExact(loss.Term.Map));
        Reduce(Held.Marks, even: true);
        R.MarkDependent(LeftOut, isExact ? LeastShare : LeastShareOfDifferences);
        Reduce(LeftOut, even: false);
    }

    private void Reduce(bool[] leftOut, bool even)
    {
        R.Begin(leftOut.Length, default);
        foreach (Weighted<IEntries> block in _blocks)
        {
            R.Add(block, leftOut, even);
        }
    }
}
