using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Watches the columns outside the working set, and admits those that want to move or soon will. A column's exact slope
/// is worked out only where a cheaper bound cannot show that it stays at 0.
/// </summary>
internal sealed class Screening(SmoothLosses losses, WorkingSet set, CoordinatePenalty penalty, CoordinatePoint point)
{
    /// <summary>A column whose slope is under this share of what the penalty holds is not kept in view.</summary>
    public const double NearShare = 0.75;

    // A set may double at a time, or grow by so many.
    private const int FewestAdmitted = 100;

    // A rounded copy of a dense matrix pays after so many passes, if the matrix is too large for the nearest caches.
    private const int CopyPasses = 8;
    private const int FewestCopiedEntries = 1 << 17;

    // The columns that have gone idle are dropped once they are this share of the set, and so many.
    private const double MostIdleShare = 0.2;
    private const int FewestDropped = 16;

    private readonly int[] _near = new int[losses.Norms.Length], _kept = new int[losses.Norms.Length];
    private readonly Column _gradient = point.Gradient;
    private readonly Column _scores = Column.Reserve(losses.Norms.Length);
    private readonly Column _scratch = Column.Reserve(losses.Norms.Length);

    // By column: a bound on Σ|a|, and the size of its last exact slope less that times the drift of θ until then.
    private readonly Column _magnitudes = Column.Reserve(losses.Norms.Length);
    private readonly Column _bases = Column.Reserve(losses.Norms.Length);
    private readonly Column _lastTheta = losses.NewColumn();
    private double _drift;
    private HalfMatrix[]? _rounded;
    private int _count;

    /// <summary>The columns outside the set that were near to moving at the last look.</summary>
    public ReadOnlySpan<int> Near => _near.AsSpan(0, _count);

    [MethodImpl(Compile.HotLoop)]
    public void Restart()
    {
        (_rounded, _count, _drift) = (null, 0, 0);
        _lastTheta.Span.Clear();
        for (int j = 0; j < _near.Length && !losses.IsDense; j++)
        {
            double entries = 0;
            foreach (LossBlock block in losses.Blocks)
            {
                entries += block.Matrix.EntriesOf(j);
            }

            (_magnitudes[j], _bases[j]) = (Math.Sqrt(entries) * losses.Norms[j], 0);
        }
    }

    /// <summary>Learns that about so many more looks will follow.</summary>
    public void Expect(int looks)
    {
        if (_rounded is null && looks >= CopyPasses && losses is { IsDense: true, Entries: >= FewestCopiedEntries }
            && !penalty.IsTangent && 2 * set.Count < _near.Length)
        {
            _rounded = Array.ConvertAll(losses.Blocks, block => new HalfMatrix((DenseMatrix)block.Matrix));
        }
    }

    /// <summary>
    /// Writes the slopes under θ of the columns outside the set, exactly wherever one may want to move.
    /// </summary>
    public void Differentiate()
    {
        Column theta = losses.Multipliers;
        if (set.Count == _near.Length)
        {
            _count = 0;
        }
        else if (!losses.IsDense && !penalty.IsTangent)
        {
            BoundAndDifferentiate();
        }
        else
        {
            _scratch.Span.Clear();
            double error = 0;
            for (int k = 0; k < losses.Blocks.Length; k++)
            {
                LossBlock block = losses.Blocks[k];
                if (_rounded is null)
                {
                    block.Matrix.AddTranspose(losses.Team, block.Of(theta), _scratch);
                }
                else
                {
                    _rounded[k].AddTranspose(block.Of(theta), _scratch);
                    error = Math.Max(error, _rounded[k].Error);
                }
            }

            Sift(_scratch, error == 0 ? 0 : error * Math.Sqrt(losses.Team.Dot(theta, theta)));
        }
    }

    /// <summary>
    /// Admits the near columns whose slopes exceed a share of what the penalty holds, the strongest first. Returns
    /// whether there was room for all.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public bool Admit(double share)
    {
        int wanting = 0;
        for (int i = 0; i < _count; i++)
        {
            int j = _near[i];
            double excess = set.SlotOf(j) >= 0 ? 0 : penalty.Excess(j, _gradient[j], share);
            _scores[i] = excess <= 0 ? 0 : excess / losses.Norms[j] is > 0 and var score ? score : double.MaxValue;
            _scratch[wanting] = _scores[i];
            wanting += _scores[i] > 0 ? 1 : 0;
        }

        int room = Math.Max(FewestAdmitted, set.Count);
        double least = wanting <= room ? 0 : OrderStatistics.Select(_scratch.Span[..wanting], wanting - room);
        for (int i = 0; i < _count; i++)
        {
            if (_scores[i] > 0 && _scores[i] >= least)
            {
                // A step under a squared loss starts from this slope, which may be known only roughly.
                (int j, bool isRough) = (_near[i], _rounded is not null && losses.IsQuadratic);
                _gradient[j] = isRough ? losses.Dot(j, losses.Multipliers) : _gradient[j];
                set.Add(j);
            }
        }

        return wanting <= room;
    }

    /// <summary>
    /// Drops the zeros whose slopes are under a share of what the penalty holds, if they are many. That saves little
    /// while λ falls, and up to a third of a path on which it rises.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public void DropIdle(double share, ResponseChoice choice)
    {
        int count = 0;
        for (int k = 0; k < set.Count; k++)
        {
            int j = set.Columns[k];
            _kept[count] = k;
            count += point.X[j] == 0 && penalty.Weights[j] > 0 && penalty.Excess(j, _gradient[j], share) < 0 ? 0 : 1;
        }

        if (set.Count - count >= Math.Max(FewestDropped, MostIdleShare * set.Count))
        {
            choice.Keep(_kept.AsSpan(0, count));
        }
    }

    private static double Largest(Column values) => Math.Abs(TensorPrimitives.MaxMagnitude<double>(values.Span));

    /// <summary>
    /// No slope exceeds Σ|a| times the largest |θ|, nor has it changed by more than Σ|a| times the largest changes of θ
    /// since it was last worked out. That rules out most of the rare columns of a sparse matrix. A path on
    /// words takes a third longer without it.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private void BoundAndDifferentiate()
    {
        (Column theta, Column weights, Column magnitudes) = (losses.Multipliers, penalty.Weights, _magnitudes);
        losses.Team.Add(_lastTheta, -1, theta, _lastTheta);
        (double largest, double drift) = (Largest(theta), _drift += Largest(_lastTheta));
        _lastTheta.CopyFrom(theta);
        (double gate, int count, int[] near, Column bases) = (NearShare * penalty.Kink, 0, _near, _bases);
        for (int j = 0; j < near.Length; j++)
        {
            double most = double.MinNative(largest * magnitudes[j], bases[j] + (drift * magnitudes[j]));
            near[count] = j;
            count += most >= gate * weights[j] & set.SlotOf(j) < 0 ? 1 : 0;
        }

        ReadOnlySpan<int> open = near.AsSpan(0, count);
        foreach (LossBlock block in losses.Blocks)
        {
            block.Matrix.Dots(open, block.Of(theta), _gradient, adds: block.First > 0);
        }

        _count = 0;
        foreach (int j in open)
        {
            (near[_count], bases[j]) = (j, Math.Abs(_gradient[j]) - (drift * magnitudes[j]));
            _count += Math.Abs(_gradient[j]) < gate * weights[j] ? 0 : 1;
        }
    }

    /// <summary>Takes slopes that may be wrong by a multiple of their columns' lengths.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Sift(Column slopes, double error)
    {
        (Column norms, Column weights) = (losses.Norms, penalty.Weights);
        (double kink, double gate) = (penalty.Kink, penalty.IsTangent ? 0 : NearShare * penalty.Kink);
        _count = 0;
        for (int j = 0; j < _near.Length; j++)
        {
            double size = Math.Abs(slopes[j]), most = size + (error * norms[j]);
            if (!(most < gate * weights[j]) && set.SlotOf(j) < 0)
            {
                _gradient[j] = error == 0 || most < kink * weights[j] ? slopes[j] : losses.Dot(j, losses.Multipliers);
                _near[_count++] = j;
            }
        }
    }
}
