namespace DcDsl.Differential.Cases;

internal enum Kind { Squared, L1, Huber, Hinge, Logistic, LargestL1, SortedL1, GroupNorm }

/// <summary>A loss or a penalty as plain data.</summary>
internal sealed record Cost(Kind Kind, double Lambda = 1)
{
    /// <summary>The oracle needs two rows for each row and each distinct sorted weight, so few are distinct.</summary>
    private const int MostRowsWithDistinctWeights = 24, MostDistinctWeights = 4;

    /// <summary>Where a Huber loss turns into a line.</summary>
    public double Delta { get; init; } = 1;

    /// <summary>The weights from the largest residual down. They are all 1 for the sum of the K largest.</summary>
    public double[] Ranks { get; init; } = [];

    /// <summary>The rows in a group. The last group can be short.</summary>
    public int Size { get; init; } = 1;

    public bool Strided { get; init; }

    /// <summary>Draws the parameters for a number of rows whose residuals have a typical size.</summary>
    public static Cost From(Draw draw, Kind kind, int rows, double typical) => kind switch
    {
        Kind.Huber => new(kind) { Delta = typical * draw.Decade(-2, 0) },
        Kind.GroupNorm => new(kind) { Size = Math.Min(rows, draw.Between(2, 5)) },
        Kind.SortedL1 => new(kind) { Ranks = Falling(draw, rows) },
        Kind.LargestL1 => new(kind)
        {
            Ranks = [.. Enumerable.Repeat(1.0, draw.Chance(0.4) ? 1 : draw.Between(1, Math.Max(1, rows / 2)))],
        },
        _ => new(kind),
    };

    /// <summary>The mean slope over some rows, at λ = 1 and residuals of a typical size.</summary>
    public double TypicalSlope(int rows, double typical) => Kind switch
    {
        Kind.Squared => typical,
        Kind.Huber => Math.Min(Delta, typical),
        Kind.LargestL1 or Kind.SortedL1 => Ranks.Sum() / rows,
        _ => 1,
    };

    private static double[] Falling(Draw draw, int rows)
    {
        int count = draw.Chance(0.6) ? rows : draw.Between(1, rows);
        int levels = rows <= MostRowsWithDistinctWeights ? count : draw.Between(2, MostDistinctWeights);
        return [.. Enumerable.Range(0, count).Select(rank => 1 - ((double)(rank * levels / count) / levels))];
    }
}
