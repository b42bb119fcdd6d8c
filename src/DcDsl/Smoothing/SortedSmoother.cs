using System.Runtime.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>The sorted weighted L1 norm, whose prox pools adjacent violators.</summary>
internal sealed class SortedSmoother : NormSmoother<SortedL1>
{
    private readonly double[] _negatedSizes;
    private readonly int[] _order;
    private readonly Pool[] _pools;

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
