namespace DcDsl.Benchmarks;

/// <summary>‖Xw − y‖²/(2n) + λ‖w‖₁ with no intercept, held against a dual lower bound at every λ.</summary>
internal sealed class LassoRows
{
    private readonly Session _session;
    private readonly DenseMatrix _features;
    private readonly double[] _targets;
    private readonly double _largestLambda;

    private LassoRows(Session session)
    {
        (int rows, int columns) = (session.Size(1000, 40), session.Size(5000, 100));
        Random random = new(1);
        double[] values = random.Normals(rows * columns);
        (_session, _features) = (session, DenseMatrix.FromColumnMajor(rows, columns, values));
        _targets = random.Targets(_features, nonzeros: rows / 20, out _);
        _largestLambda = LargestCorrelation(_targets);
        session.Share("features", values);
        session.Share("targets", _targets);
    }

    /// <summary>One λ. A peer may go straight there or down a short path, whichever is faster for it.</summary>
    public static void Single(Session session, double fraction)
    {
        LassoRows lasso = new(session);
        double[] route = lasso.Lambdas(8, fraction)[1..];
        lasso.Run($"at {fraction} of λmax", route[^1..], route);
    }

    public static void Path(Session session)
    {
        LassoRows lasso = new(session);
        double[] lambdas = lasso.Lambdas(session.Size(100, 5), 0.01);
        lasso.Run($"{lambdas.Length}-point path", lambdas);
    }

    private double[] Lambdas(int count, double fraction) =>
        [.. Enumerable.Range(0, count).Select(i => _largestLambda * Math.Pow(fraction, i / (count - 1.0)))];

    private void Run(string work, double[] lambdas, double[]? detour = null)
    {
        double[] bounds =
            [.. Fit(lambdas, new() { Tolerance = 1e-11 }).Zip(lambdas, (fit, l) => Dual(fit.Coefficients, l))];
        Goal goal = Goal.Of(1e-6, "excess", answer =>
            answer.Chunk(_features.Columns).Select((w, k) => (Primal(w, lambdas[k]) / bounds[k]) - 1).Max());
        Contender fit = Contender.Ours(options =>
        {
            RegressionFit[] fits = [];
            Sample sample = Sample.Time(() =>
            {
                // The peers work out column norms inside their call, and DenseMatrix beforehand: we pay for that pass.
                _ = LargestCorrelation(_targets);
                fits = Fit(lambdas, options);
                return [];
            });
            return sample with { Answer = [.. fits.SelectMany(each => each.Coefficients)] };
        });

        double[][] routes = detour is null ? [lambdas] : [lambdas, detour];
        Contender[] Variants(string name, Func<string, string[], Contender> peer) =>
        [
            .. routes.Select(route => peer(
                route == detour ? $"{name}, down {route.Length} λ" : name,
                [$"{lambdas.Length}", .. route.Select(lambda => $"{lambda:R}")]).Tuned()),
        ];

        Race race = new(_session, goal);
        Entry ours = race.Enter(fit.Tuned()), defaults = race.Enter(fit);
        Entry[] peers =
        [
            race.Enter(Variants("scikit-learn", (name, words) => Peer.Python(_session, name, "lasso.py", words))),
            race.Enter(Variants("glmnet", (name, words) => Peer.R(_session, name, ["glmnet", .. words]))),
        ];
        race.Run();
        foreach (Entry peer in peers)
        {
            _session.Report.Compare(
                $"Lasso, {_features.Rows}×{_features.Columns}, {work}", ours, peer, target: 1, defaults);
        }
    }

    private RegressionFit[] Fit(double[] lambdas, SolveOptions options) =>
        new Regression(_features, _targets) { Intercept = false }.Path(new Squared(), l => new L1(l), lambdas, options);

    private double Primal(double[] w, double lambda) =>
        (TensorPrimitives.SumOfSquares<double>(Residuals(w)) / (2 * _features.Rows))
        + (lambda * TensorPrimitives.SumOfMagnitudes<double>(w));

    /// <summary>The dual objective at the residuals, scaled to be feasible: a lower bound whatever w is.</summary>
    private double Dual(double[] w, double lambda)
    {
        double[] r = Residuals(w);
        double scale = Math.Min(1, lambda / LargestCorrelation(r));
        return scale * (TensorPrimitives.Dot(r, _targets) - (scale * TensorPrimitives.Dot(r, r) / 2)) / _features.Rows;
    }

    private double[] Residuals(double[] w)
    {
        double[] residuals = new double[_features.Rows];
        _features.Apply(w, residuals);
        TensorPrimitives.Subtract(_targets, residuals, residuals);
        return residuals;
    }

    private double LargestCorrelation(double[] residuals)
    {
        double[] products = new double[_features.Columns];
        _features.ApplyTranspose(residuals, products);
        return Math.Abs(TensorPrimitives.MaxMagnitude<double>(products)) / _features.Rows;
    }
}
