namespace DcDsl.Benchmarks;

/// <summary>‖Ax − y‖²/2 over x ≥ 0.</summary>
internal static class NonnegativeRow
{
    /// <summary>Centred columns are nearly orthogonal. Positive ones, as in unmixing, are correlated.</summary>
    public static void Run(Session session, bool isPositive)
    {
        (int rows, int columns) = (session.Size(5000, 100), session.Size(500, 10));
        Random random = new(1);
        double[] values = [.. random.Normals(rows * columns).Select(value => isPositive ? Math.Abs(value) : value)];
        var features = DenseMatrix.FromColumnMajor(rows, columns, values);
        double[] targets = new double[rows], truth = random.Normals(columns);
        features.Apply(isPositive ? [.. truth.Select(entry => Math.Max(entry, 0))] : truth, targets);
        TensorPrimitives.Add<double>(targets, random.Normals(rows), targets);
        session.Share("features", values);
        session.Share("targets", targets);

        Contender fit = Contender.Ours(options =>
            Sample.Time(() => Solve(DenseMatrix.FromColumnMajor(rows, columns, values), targets, options).X));
        SolveResult exact = Solve(features, targets, new() { Tolerance = 1e-11 }).Result;
        var judge = new LeastSquares(features, targets);
        Race race = new(session, Goal.Excess(1e-6, exact.Objective - (exact.OptimalityGap ?? double.NaN), x =>
            x.Min() >= 0 ? judge.Objective(x) : double.PositiveInfinity));
        Entry ours = race.Enter(fit.Tuned()), defaults = race.Enter(fit);
        Entry theirs = race.Enter(
            Peer.Python(session, "SciPy `nnls`", "nonnegative.py", "nnls"),
            Peer.Python(session, "SciPy `lsq_linear`, bvls", "nonnegative.py", "bvls").Tuned(),
            Peer.Python(session, "SciPy `lsq_linear`, trf", "nonnegative.py", "trf").Tuned());
        race.Run();
        string work = $"Nonnegative least squares, {rows}×{columns}, {(isPositive ? "positive" : "centred")} columns";
        session.Report.Compare(work, ours, theirs, target: 3, defaults);
    }

    private static (double[] X, SolveResult Result) Solve(DenseMatrix features, double[] targets, SolveOptions options)
    {
        var problem = new LeastSquares(features, targets);
        double[] x = new double[features.Columns];
        problem.SetBounds(x, [.. x.Select(_ => double.PositiveInfinity)]);
        return (x, problem.Solve(x, options));
    }
}

[DcProblem, AffineMap, Squared]
internal sealed partial class LeastSquares;
