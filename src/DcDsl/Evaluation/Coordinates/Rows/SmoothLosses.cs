using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The rows of all the losses, one block after another, as functions of η = Ax + c. A row's residual is affine in η, so
/// it follows a step with no product and no formula.
/// </summary>
internal sealed class SmoothLosses
{
    private Column _trial;
    private double? _largestCurvature;

    public SmoothLosses(LossBlock[] blocks, Team team, int features)
    {
        (Blocks, Team, Count) = (blocks, team, Column.Padded(blocks[^1].First + blocks[^1].Count));
        (Residuals, _trial, Gains, Weights) = (NewColumn(), NewColumn(), NewColumn(), NewColumn());
        (Slopes, Curvatures, Multipliers, Norms) = (NewColumn(), NewColumn(), NewColumn(), Column.Allocate(features));
        IsQuadratic = Array.TrueForAll(blocks, block => block.Term.Smoother.IsQuadratic);
        Survey();
    }

    public LossBlock[] Blocks { get; }

    public Team Team { get; }

    /// <summary>The rows, with the padding of each block, where every column is 0.</summary>
    public int Count { get; }

    public bool IsQuadratic { get; }

    /// <summary>Whether every matrix is dense.</summary>
    public bool IsDense { get; private set; }

    /// <summary>The stored entries of the matrices.</summary>
    public long Entries { get; private set; }

    /// <summary>The sum of the losses at the point last expanded.</summary>
    public double Value { get; set; }

    /// <summary>
    /// Their size, without what an outlier adds far out on a straight tail. Squared slopes over the mean curvature are
    /// twice the value of a parabola, and hardly feel such a row.
    /// </summary>
    public double Scale => IsQuadratic
        ? Math.Abs(Value)
        : double.MinNumber(
            Math.Abs(Value), ConstantRows.MostRatio * Count * SlopeLength * SlopeLength / TotalCurvature);

    /// <summary>The Euclidean length of the slopes there.</summary>
    public double SlopeLength { get; private set; }

    /// <summary>The sum of the curvatures there.</summary>
    public double TotalCurvature { get; private set; }

    /// <summary>The largest of them.</summary>
    public double LargestCurvature => _largestCurvature ??= TensorPrimitives.Max<double>(Curvatures.Span);

    /// <summary>z.</summary>
    public Column Residuals { get; private set; }

    /// <summary>dz/dη.</summary>
    public Column Gains { get; }

    /// <summary>The weights of the rows times those of their terms.</summary>
    public Column Weights { get; }

    /// <summary>The first derivatives by η.</summary>
    public Column Slopes { get; }

    /// <summary>The second derivatives by η, kept above 0.</summary>
    public Column Curvatures { get; }

    /// <summary>The dual point θ.</summary>
    public Column Multipliers { get; }

    /// <summary>By column of the matrices, its Euclidean length.</summary>
    public Column Norms { get; }

    /// <summary>Zeros for each row, with a line beyond them that padded indices may point to.</summary>
    public Column NewColumn() => Column.Allocate(Count + Column.PerLine).Slice(0, Count);

    /// <summary>Takes the terms' data. Returns false without matrices, or without weights on the losses.</summary>
    [MethodImpl(Compile.HotLoop)]
    public bool Begin()
    {
        Norms.Span.Clear();
        foreach (LossBlock block in Blocks)
        {
            if (block.Term is not { Weight: > 0, Map.Matrix: { } matrix } term)
            {
                return false;
            }

            Team.Scale(term.Weight, term.State.Weights, block.Of(Weights));
            block.IsEven = block.Of(Weights).IsEven;
            TensorPrimitives.Add<double>(Norms.Span, matrix.ColumnSquares, Norms.Span);
        }

        TensorPrimitives.Sqrt<double>(Norms.Span, Norms.Span);
        Survey();
        return true;
    }

    /// <summary>Reads the residuals of terms that have been moved to x, and expands the losses there.</summary>
    public void Read(double floor)
    {
        foreach (LossBlock block in Blocks)
        {
            block.Term.Observe(0);
            block.Of(Residuals).CopyFrom(block.Term.Sweep.Residuals);
            block.Of(Gains).CopyFrom(block.Term.Sweep.Derivatives);
        }

        Expand(Residuals, floor);
    }

    /// <summary>Expands the losses at η + share·(move + level), and returns their value.</summary>
    public double Try(Column move, double level, double share, double floor)
    {
        Team.Run(new MoveLoop(Residuals, share, Gains, move, level, _trial), Count);
        return Expand(_trial, floor);
    }

    /// <summary>Stays at the point that was last tried.</summary>
    public void Accept() => (Residuals, _trial) = (_trial, Residuals);

    /// <summary>Goes back to the point before the trials.</summary>
    public void Reject(double floor) => Expand(Residuals, floor);

    /// <summary>Takes as θ the slopes that a model with these curvatures has after a move.</summary>
    public void Predict(Column curvatures, double scale, Column move, double level) =>
        Team.Run(new MoveLoop(Slopes, scale, curvatures, move, level, Multipliers), Count);

    /// <summary>
    /// Makes θ a point of the dual, whose sum is 0 if there is an intercept. Returns how far the losses lie above the
    /// plane with those slopes.
    /// </summary>
    /// <param name="isPredicted">Whether θ has been predicted. If not, it is taken from the slopes.</param>
    /// <param name="centres">Whether there is an intercept.</param>
    public double Dualise(bool isPredicted, bool centres)
    {
        double gap = 0;
        if (isPredicted)
        {
            foreach (LossBlock block in Blocks)
            {
                gap += block.Confine(this);
            }
        }
        else
        {
            Multipliers.CopyFrom(Slopes);
        }

        double pull = centres ? Team.Sum(Multipliers) : 0;
        if (pull == 0)
        {
            return gap;
        }

        double root = Math.Sqrt(gap) + (Math.Abs(pull) / Math.Sqrt(TotalCurvature));
        Team.Add(Multipliers, -pull / TotalCurvature, Curvatures, Multipliers);
        return root * root;
    }

    /// <summary>Σ a·y over one column a of the matrices.</summary>
    [MethodImpl(Compile.Inline)]
    public double Dot(int column, Column y)
    {
        double sum = 0;
        foreach (LossBlock block in Blocks)
        {
            sum += block.Matrix.Dot(column, block.Of(y));
        }

        return sum;
    }

    private void Survey()
    {
        (IsDense, Entries) = (true, 0);
        foreach (LossBlock block in Blocks)
        {
            (IsDense, Entries) = (IsDense && block.Matrix is DenseMatrix, Entries + block.Matrix.Entries);
        }
    }

    private double Expand(Column z, double floor)
    {
        Totals all = default;
        foreach (LossBlock block in Blocks)
        {
            Totals own = block.Expand(this, z, IsQuadratic ? 0 : floor);
            (block.Value, all) = (own.A, all + own);
        }

        (SlopeLength, TotalCurvature, _largestCurvature) = (Math.Sqrt(all.B), all.C, null);
        return Value = all.A;
    }

    /// <summary>result = basis + scale·rates·(move + level).</summary>
    private readonly struct MoveLoop(Column basis, double scale, Column rates, Column move, double level, Column result)
        : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            (Column from, Column to, Column gains, Column moves) = (basis, result, rates, move);
            (TV shift, TV factor) = (TV.Broadcast(level), TV.Broadcast(scale));
            for (int i = start; i < end; i += TV.Count)
            {
                to.Store(i, TV.MultiplyAdd(factor * gains.Load<TV>(i), moves.Load<TV>(i) + shift, from.Load<TV>(i)));
            }

            return default;
        }
    }
}
