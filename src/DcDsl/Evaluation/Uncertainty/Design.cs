using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>The weighted rows of the losses at the current point, and the R of their QR factorisation.</summary>
internal sealed class Design : Information
{
    // A column of which less is left beside the others would give errors with under three right digits. Finite
    // differences have only half the digits to start with.
    private const double LeastShare = 1e-13;
    private const double LeastShareOfDifferences = 1e-6;

    // Rows are read this many at a time, since the entries are stored by columns.
    private const int BlockRows = 64;

    private readonly Weighted<IEntries>[] _blocks;
    private readonly DenseColumns[] _stretches;
    private readonly Column _row;

    public Design(Evaluator sum, LossRows[] losses, HeldUnknowns held)
        : base(sum, losses, held)
    {
        _blocks = [.. losses.Select(Block)];
        int width = losses.Select(loss => loss.Term.Width).DefaultIfEmpty().Max();
        _stretches = [.. Enumerable.Range(0, width).Select(_ => new DenseColumns(BlockRows, sum.Unknowns))];
        (R, _row) = (new HouseholderQr(sum.Unknowns), Column.Allocate(sum.Unknowns));
        Visit((loss, i, row) =>
        {
            sum.Team.Multiply(losses[loss].Weights[i], row, row, row);
            sum.Team.Add(Squares, 1, row, Squares);
        });

        static Weighted<IEntries> Block(LossRows loss) =>
            new(MapEntries.Of(loss.Term.Map), Column.CopyOf(loss.Weights));
    }

    /// <summary>Receives row i of a loss's map, in memory that it may overwrite.</summary>
    public delegate void RowVisitor(int loss, int i, Column row);

    public HouseholderQr R { get; }

    /// <summary>Counts each row of a loss a number of times, from the next factorisation on.</summary>
    public void Repeat(int loss, int[] counts)
    {
        for (int i = 0; i < Losses[loss].Weights.Length; i++)
        {
            _blocks[loss].Weights[i] = counts[i % counts.Length] * Losses[loss].Weights[i];
        }
    }

    public override void Apply(Column v, Column result)
    {
        Sum.Team.Clear(result);
        Visit((loss, i, row) => Sum.Team.Add(result, _blocks[loss].Weights[i] * Sum.Team.Dot(row, v), row, result));
    }

    public override void Precondition(Column v) => R.Solve(v);

    /// <summary>Goes through the used rows, a vector's components in turn, with zeros for the held unknowns.</summary>
    public void Visit(RowVisitor visitor)
    {
        for (int loss = 0; loss < Losses.Length; loss++)
        {
            (int rows, int width) = (Losses[loss].Term.Rows, Losses[loss].Term.Width);
            for (int at = 0; at < rows * width; at++)
            {
                (int i, int c) = Math.DivRem(at, width);
                Read(loss, _stretches[c], (c * rows) + i, i % BlockRows, Math.Min(BlockRows, rows - i));
                if (Losses[loss].IsUsed[i])
                {
                    visitor(loss, (c * rows) + i, _row);
                }
            }
        }
    }

    protected override void Decompose()
    {
        bool isExact = Array.TrueForAll(Losses, loss => MapEntries.AreExact(loss.Term.Map));
        Reduce(Held.Marks, even: true);
        R.MarkDependent(LeftOut, isExact ? LeastShare : LeastShareOfDifferences);
        Reduce(LeftOut, even: false);
    }

    /// <summary>Takes a row from a stretch, which is filled afresh at its first place.</summary>
    private void Read(int loss, DenseColumns stretch, int row, int place, int count)
    {
        for (int j = 0; j < _row.Length; j++)
        {
            if (place == 0 && !Held.Marks[j])
            {
                _blocks[loss].Rows.CopyColumn(j, row, stretch[j].Slice(0, count));
            }

            _row[j] = stretch[j][place];
        }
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
