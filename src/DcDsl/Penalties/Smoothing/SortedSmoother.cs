using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>The sorted weighted L1 norm, whose prox pools adjacent violators.</summary>
internal sealed class SortedSmoother : NormSmoother<SortedL1>
{
    private readonly double[] _negatedSizes;
    private readonly int[] _order;
    private readonly Pool[] _pools;
    private int _poolCount;

    public SortedSmoother(int rows)
    {
        (_negatedSizes, _order, _pools) = (new double[rows], new int[rows], new Pool[rows]);

        // The first sort of a process allocates its helper.
        _negatedSizes.AsSpan().Sort(_order.AsSpan());
    }

    internal override void Check(in SortedL1 penalty, int rows)
    {
        if (penalty.Count > rows)
        {
            throw Require.Range("The number of weights", $"at most the number of rows, {rows}", penalty.Count);
        }
    }

    internal override SortedL1 ForSample(double share) => Penalty.Thinned(share);

    internal override double Steepness(double size) => Penalty.WeightAt(0);

    internal override double Value(RowState rows)
    {
        Sort(rows.Residuals);
        double sum = 0;
        for (int rank = 0; rank < _order.Length; rank++)
        {
            sum -= Penalty.WeightAt(rank) * _negatedSizes[rank];
        }

        return sum;
    }

    /// <summary>1/μ on the rows that the prox ties or zeroes. The slopes of a tie above 0 have a fixed sum.</summary>
    internal override void Curvature(RowState rows, Column result)
    {
        foreach (Pool pool in _pools.AsSpan(0, _poolCount))
        {
            foreach (int row in _order.AsSpan(pool.First, pool.Count))
            {
                result[row] = pool.Count > 1 || pool.Level(Smoothing) <= 0 ? 1 / Smoothing : 0;
            }
        }
    }

    internal override void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result)
    {
        double mu = Smoothing;
        for (int k = 0; k < _poolCount && _pools[k].Level(mu) is > 0 and var level; k++)
        {
            Pool pool = _pools[k];
            double predicted = 0;
            foreach (int row in _order.AsSpan(pool.First, pool.Count))
            {
                double sign = Math.CopySign(1, Shifted(rows, row));
                predicted += sign * prediction.Slopes[row];
                result.Add(row, sign);
            }

            // A pool has come from about the rank whose weight was predicted for it.
            double slope = pool.Weights / pool.Count, steepest = Penalty.WeightAt(0);
            double expected = Math.Clamp(predicted / pool.Count, -steepest, steepest);
            double distance = Math.Abs(level - LevelWith(expected, k));
            double curvature = Math.Max(
                prediction.Secant(slope - expected, 0, distance, mu), prediction.Secant(0, slope, level, mu));
            result.Close(pool.Count > 1 ? mu * curvature : 1);
            curvatures[_order[pool.First]] = pool.Count > 1 ? 1 / mu : curvature;
        }
    }

    internal override double DualNorm(double largest, double total)
    {
        double most = 0, weights = 0;
        for (int rank = 0; rank < _order.Length; rank++)
        {
            weights += Penalty.WeightAt(rank);
            most = Math.Max(most, Math.Min((rank + 1) * largest, total) / weights);
        }

        return most * Penalty.WeightAt(0);
    }

    [MethodImpl(Compile.HotLoop)]
    private protected override double Project(Team team, Column t, Column q)
    {
        Sort(t);
        double mu = Smoothing, value = 0;
        int pools = 0;
        for (int rank = 0; rank < _order.Length; rank++)
        {
            var pool = new Pool(rank, 1, -_negatedSizes[rank], 0, Penalty.WeightAt(rank));
            while (pools > 0 && _pools[pools - 1].Level(mu) <= pool.Level(mu))
            {
                pool = _pools[--pools].Join(pool);
            }

            _pools[pools++] = pool;
        }

        _poolCount = pools;
        foreach (Pool pool in _pools.AsSpan(0, pools))
        {
            for (int rank = pool.First; rank < pool.First + pool.Count; rank++)
            {
                double size = -_negatedSizes[rank];
                double slope = pool.Level(mu) > 0 ? pool.Slope(size, mu) : size / mu;
                value += slope * (size - (mu * slope / 2));
                q[_order[rank]] = Math.CopySign(slope, t[_order[rank]]);
            }
        }

        return value;
    }

    /// <summary>The level of the nearest other pool whose slopes reach a given one.</summary>
    private double LevelWith(double slope, int from)
    {
        bool isAbove = slope * _pools[from].Count > _pools[from].Weights;
        (int low, int high) = isAbove ? (0, from) : (from + 1, _poolCount);
        while (low < high)
        {
            int middle = (low + high) / 2;
            double excess = _pools[middle].Weights - (slope * _pools[middle].Count);
            (low, high) = excess > 0 || (excess == 0 && isAbove) ? (middle + 1, high) : (low, middle);
        }

        int found = isAbove ? Math.Max(low - 1, 0) : low;
        return found < _poolCount && found != from ? Math.Max(_pools[found].Level(Smoothing), 0) : 0;
    }

    private void Sort(Column z)
    {
        for (int i = 0; i < _order.Length; i++)
        {
            (_negatedSizes[i], _order[i]) = (-Math.Abs(z[i]), i);
        }

        _negatedSizes.AsSpan().Sort(_order.AsSpan());
    }

    /// <summary>
    /// Ranks that the prox makes equal. Sizes are kept as offsets from the largest, to keep their digits.
    /// </summary>
    private readonly record struct Pool(int First, int Count, double Largest, double Offsets, double Weights)
    {
        public double Level(double mu) => Largest + ((Offsets - (mu * Weights)) / Count);

        public double Slope(double size, double mu) => ((size - Largest - (Offsets / Count)) / mu) + (Weights / Count);

        public Pool Join(Pool next) => this with
        {
            Count = Count + next.Count,
            Offsets = Offsets + next.Offsets + (next.Count * (next.Largest - Largest)),
            Weights = Weights + next.Weights,
        };
    }
}
