namespace DcDsl.Models;

/// <summary>The phase retrieval experiment of Yazawa, Kume and Yamada (arXiv 2503.13990).</summary>
public static class PublishedExperiment
{
    /// <summary>The 30 cells of the published table, row by row: five outlier sizes, each with six losses.</summary>
    public static IReadOnlyList<ExperimentCell> Cells { get; } =
    [
        .. Row(10, [90, 86, 88, 92, 66, 54]),
        .. Row(1000, [60, 80, 78, 70, 78, 72]),
        .. Row(3000, [56, 84, 80, 84, 82, 74]),
        .. Row(5000, [54, 80, 82, 86, 84, 78]),
        .. Row(10000, [54, 80, 82, 86, 88, 78]),
    ];

    private static ExperimentCell[] Row(double omega, double[] published) =>
    [
        Cell(omega, "l1", published[0], new L1()),
        Cell(omega, "mcp:lambda=1,beta=2000", published[1], new Mcp(lambda: 1, beta: 2000)),
        Cell(omega, "mcp:lambda=2,beta=500", published[2], new Mcp(lambda: 2, beta: 500)),
        Cell(omega, "capped:beta=1000", published[3], new CappedL1(beta: 1000)),
        Cell(omega, "trimmed:k=10", published[4], new TrimmedL1(k: 10)),
        Cell(omega, "trimmed:k=20", published[5], new TrimmedL1(k: 20)),
    ];

    private static ExperimentCell Cell<TLoss>(double omega, string name, double published, TLoss loss)
        where TLoss : struct, IPenalty<TLoss> =>
        new(omega, name, published, trial => new PhaseRetrieval<TLoss>(trial.Matrix, trial.Measurements, loss));
}
