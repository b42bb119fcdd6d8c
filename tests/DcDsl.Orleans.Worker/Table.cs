namespace DcDsl.Orleans.Worker;

/// <summary>The rows of some consecutive shards, each drawn from its own seed. Every tenth is an outlier.</summary>
internal sealed class Table
{
    private readonly double[] _entries, _clean, _noise;

    public Table(int rowsPerShard, int columns, int first, int shards)
    {
        (Columns, First) = (columns, first);
        (_clean, _noise) = (new double[rowsPerShard * shards], new double[rowsPerShard * shards]);
        _entries = new double[_clean.Length * columns];
        var random = new Random(first);
        for (int i = 0; i < _clean.Length; i++)
        {
            random = i % rowsPerShard == 0 ? new(first + (i / rowsPerShard)) : random;
            _noise[i] = random.NextDouble() - random.NextDouble() + (i % rowsPerShard % 10 == 9 ? 40 : 0);
            for (int j = 0; j < columns; j++)
            {
                _clean[i] += Truth(j) * (_entries[(i * columns) + j] = 3 * (random.NextDouble() - random.NextDouble()));
            }
        }
    }

    public int Columns { get; }

    public int First { get; }

    public DenseMatrix Dense => new(_clean.Length, Columns, _entries);

    /// <summary>The entries over 2.</summary>
    public SparseMatrix Sparse
    {
        get
        {
            int[] kept = [.. Enumerable.Range(0, _entries.Length).Where(at => _entries[at] > 2)];
            return SparseMatrix.FromTriplets(
                _clean.Length, Columns, [.. kept.Select(at => at / Columns)], [.. kept.Select(at => at % Columns)],
                [.. kept.Select(at => _entries[at])]);
        }
    }

    public double[] Targets => [.. _clean.Zip(_noise, (clean, noise) => clean + 1 + noise)];

    public double[] Labels => [.. _clean.Zip(_noise, (clean, noise) => clean + (8 * noise) > 0 ? 1.0 : -1)];

    public double[] Intensities => [.. _clean.Zip(_noise, (clean, noise) => (clean * clean) + (2 * noise))];

    public double[] Times => [.. _clean.Select((_, i) => 3 + _entries[i * Columns])];

    public double[] Decays => [.. Times.Zip(_noise, (t, noise) => (5 * Math.Exp(-0.7 * t)) + 2 + (0.1 * noise))];

    public static double Truth(int column) => column % 2 == 0 ? 1 + (column % 3) : 0;

    public Table With(Action<Span<double>> change)
    {
        for (int i = 0; i < _clean.Length; i++)
        {
            change(_entries.AsSpan(i * Columns, Columns));
        }

        return this;
    }
}
