using DcDsl;

namespace Blocks;

/// <summary>A measured move between two poses.</summary>
/// <param name="From">The pose in whose frame it is given.</param>
/// <param name="To">The pose where it ends.</param>
/// <param name="Data">The shift, the turn, and then the factor on the error of each.</param>
internal sealed record Edge(int From, int To, double[] Data);

/// <summary>The measurements of a pose graph. The k-th edge of the odometry leads from pose k to the next.</summary>
internal sealed record Graph(Edge[] Odometry, Edge[] Closures)
{
    public int Poses => Odometry.Length + 1;

    public bool IsPlane => Odometry[0].Data.Length == 5;

    /// <summary>The problem, and the poses that the odometry alone gives.</summary>
    public (Problem Problem, double[] X) Create<TLoss>(TLoss loss)
        where TLoss : struct, IPenalty<TLoss>
    {
        (int[] a, int[] b, double[][] o) = Columns(Odometry);
        (int[] i, int[] j, double[][] c) = Columns(Closures);
        Problem problem = IsPlane
            ? new PlaneGraph<TLoss>(Poses, a, b, o[0], o[1], o[2], o[3], o[4], i, j, c[0], c[1], c[2], c[3], c[4], loss)
            : new SpaceGraph<TLoss>(
                Poses,
                a, b, o[0], o[1], o[2], o[3], o[4], o[5], o[6], o[7], o[8],
                i, j, c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8],
                loss);
        double[] x = new double[problem.Unknowns];
        if (IsPlane)
        {
            Chain(problem.Blocks<PlanePose>(x), default, (pose, m) => pose.Then(m[0], m[1], m[2]));
        }
        else
        {
            Chain(
                problem.Blocks<SpacePose>(x),
                new(default, new(default, 1)),
                (pose, m) => pose.Then(new(m[0], m[1], m[2]), new(new(m[3], m[4], m[5]), m[6])));
        }

        return (problem, x);
    }

    private static (int[], int[], double[][]) Columns(Edge[] edges) => (
        Array.ConvertAll(edges, edge => edge.From),
        Array.ConvertAll(edges, edge => edge.To),
        [.. edges[0].Data.Select((_, k) => Array.ConvertAll(edges, edge => edge.Data[k]))]);

    private void Chain<TPose>(Span<TPose> poses, TPose first, Func<TPose, double[], TPose> move)
    {
        poses[0] = first;
        foreach (Edge edge in Odometry)
        {
            poses[edge.To] = move(poses[edge.From], edge.Data);
        }
    }
}
