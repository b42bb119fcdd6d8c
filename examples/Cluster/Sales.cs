using DcDsl;

namespace Cluster;

/// <summary>A linear fit that leaves out its K worst rows.</summary>
[DcProblem, AffineMap(Intercept = true), TrimmedL1]
internal sealed partial class Sales
{
    public const int Features = 10;

    /// <summary>Simulates some of the shards. A real loader would read their files.</summary>
    public static Sales Load(long rows, int shards, int first, int count = 1)
    {
        (List<double> features, List<double> targets) = ([], []);
        for (int shard = first; shard < first + count; shard++)
        {
            var random = new Random(shard);
            for (long row = rows * shard / shards; row < rows * (shard + 1) / shards; row++)
            {
                // Every tenth row is a gross error.
                double target = 5 + (random.NextDouble() - random.NextDouble()) + (row % 10 == 0 ? 50 : 0);
                for (int j = 0; j < Features; j++)
                {
                    features.Add((2 * random.NextDouble()) - 1);
                    target += (j + 1) * features[^1];
                }

                targets.Add(target);
            }
        }

        return new Sales(new DenseMatrix(targets.Count, Features, [.. features]), [.. targets]);
    }
}
