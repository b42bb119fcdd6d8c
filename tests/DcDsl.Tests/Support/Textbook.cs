namespace DcDsl.Tests.Support;

/// <summary>An f or a g, straight from its definition.</summary>
/// <param name="Value">Its value, given the rows and their weights.</param>
/// <param name="Envelope">Its Moreau envelope and gradient, given the rows, their weights and μ.</param>
/// <param name="CouplesRows">Whether it ranks or groups rows. It then takes no weights.</param>
internal sealed record Textbook(
    Func<double[], double[], double> Value,
    Func<double[], double[], double, (double Value, double[] Slopes)> Envelope,
    bool CouplesRows = false)
{
    /// <summary>A smooth function, which stands for its own envelope.</summary>
    public static Textbook Smooth(Func<double, double> value, Func<double, double> slope) => new(
        (z, w) => Plain.Dot(w, [.. z.Select(value)]),
        (z, w, _) => (Plain.Dot(w, [.. z.Select(value)]), Plain.Multiply(w, [.. z.Select(slope)])));

    /// <summary>A function with slopes under 10 + |z|, whose prox is found by bisection on s = ψ′(z − μs).</summary>
    public static Textbook Scalar(Func<double, double> value, Func<double, double> slope) => new(
        (z, w) => Plain.Dot(w, [.. z.Select(value)]),
        (z, w, mu) =>
        {
            double[] slopes =
                [.. z.Select(t => Plain.Root(s => s - slope(t - (mu * s)), -10 - Math.Abs(t), 10 + Math.Abs(t)))];
            double[] values = [.. z.Zip(slopes, (t, s) => value(t - (mu * s)) + (mu * s * s / 2))];
            return (Plain.Dot(w, values), Plain.Multiply(w, slopes));
        });

    public static Textbook L1(double lambda) => Scalar(z => lambda * Math.Abs(z), z => lambda * Math.Sign(z));

    /// <summary>λ·max(|z| − β, 0).</summary>
    public static Textbook Excess(double beta, double lambda) =>
        Scalar(z => lambda * Math.Max(Math.Abs(z) - beta, 0), z => Math.Abs(z) > beta ? lambda * Math.Sign(z) : 0);

    /// <summary>λ·max(z − corner, 0).</summary>
    public static Textbook Hinge(double corner, double lambda) =>
        Scalar(z => lambda * Math.Max(z - corner, 0), z => z > corner ? lambda : 0);

    public static Textbook Mcp(double lambda, double beta) => Scalar(
        z => Math.Abs(z) <= beta * lambda ? (lambda * Math.Abs(z)) - (z * z / (2 * beta)) : beta * lambda * lambda / 2,
        z => Math.Sign(z) * Math.Max(lambda - (Math.Abs(z) / beta), 0));

    public static Textbook Scad(double lambda, double a) => Scalar(
        z => Math.Abs(z) <= lambda ? lambda * Math.Abs(z)
            : Math.Abs(z) <= a * lambda ? ((2 * a * lambda * Math.Abs(z)) - (z * z) - (lambda * lambda)) / (2 * (a - 1))
            : lambda * lambda * (a + 1) / 2,
        z => Math.Sign(z) * Math.Clamp(((a * lambda) - Math.Abs(z)) / (a - 1), 0, lambda));

    public static Textbook Squared(double lambda) => Smooth(z => lambda * z * z / 2, z => lambda * z);

    public static Textbook Huber(double delta, double lambda) => Smooth(
        z => lambda * (Math.Abs(z) <= delta ? z * z / 2 : (delta * Math.Abs(z)) - (delta * delta / 2)),
        z => lambda * Math.Clamp(z, -delta, delta));

    public static Textbook ElasticNet(double lambda, double ratio) => Scalar(
        z => lambda * ((ratio * Math.Abs(z)) + ((1 - ratio) * z * z / 2)),
        z => lambda * ((ratio * Math.Sign(z)) + ((1 - ratio) * z)));

    public static Textbook Cauchy(double c, double lambda) => Smooth(
        z => lambda * c * c * Math.Log(double.Hypot(1, z / c)), z => lambda * z / (1 + (z * z / (c * c))));

    public static Textbook Tukey(double c, double lambda) => Smooth(
        z => lambda * c * c / 6 * (Math.Abs(z) < c ? 1 - Math.Pow(1 - (z * z / (c * c)), 3) : 1),
        z => Math.Abs(z) < c ? lambda * z * Math.Pow(1 - (z * z / (c * c)), 2) : 0);

    /// <summary>The sum of the K largest |z|. Its prox takes at most μλ off each, and Kμλ in all.</summary>
    public static Textbook Largest(int k, double lambda) => Norm(
        z => lambda * z.Select(Math.Abs).OrderDescending().Take(k).Sum(),
        (z, mu) =>
        {
            double Cut(double t, double level) => Math.Clamp(Math.Abs(t) - level, 0, mu * lambda);
            double theta = Plain.Root(level => (k * mu * lambda) - z.Sum(t => Cut(t, level)), 0, z.Max(Math.Abs));
            return [.. z.Select(t => t - Math.CopySign(Cut(t, theta), t))];
        });

    /// <summary>Sorted L1. Its prox is an isotonic regression, here by the min-max formula.</summary>
    public static Textbook Sorted(double[] weights, double lambda) => Norm(
        z => lambda * Plain.Dot(weights, [.. z.Select(Math.Abs).OrderDescending()]),
        (z, mu) =>
        {
            int[] order = [.. Enumerable.Range(0, z.Length).OrderByDescending(i => Math.Abs(z[i]))];
            double[] cut =
                [.. order.Select((i, at) => Math.Abs(z[i]) - (mu * lambda * weights.ElementAtOrDefault(at)))];
            double[] prox = new double[z.Length];
            for (int at = 0; at < z.Length; at++)
            {
                double level = Enumerable.Range(0, at + 1).Min(first =>
                    Enumerable.Range(at + 1, z.Length - at).Max(end => cut[first..end].Average()));
                prox[order[at]] = Math.CopySign(Math.Max(level, 0), z[order[at]]);
            }

            return prox;
        });

    /// <summary>The sum of the Euclidean norms of the groups, given each row's group.</summary>
    public static Textbook Groups(Func<int, int> groupOf, double lambda)
    {
        Dictionary<int, double> Norms(double[] z) => z.Index().GroupBy(row => groupOf(row.Index))
            .ToDictionary(rows => rows.Key, rows => rows.Aggregate(0.0, (norm, row) => double.Hypot(norm, row.Item)));

        return Norm(
            z => lambda * Norms(z).Values.Sum(),
            (z, mu) =>
            {
                Dictionary<int, double> norms = Norms(z);
                return [.. z.Select((t, i) => t == 0 ? 0 : t * Math.Max(0, 1 - (mu * lambda / norms[groupOf(i)])))];
            });
    }

    private static Textbook Norm(Func<double[], double> value, Func<double[], double, double[]> prox) => new(
        (z, _) => value(z),
        (z, _, mu) =>
        {
            double[] p = prox(z, mu), move = Plain.Add(z, -1, p);
            return (value(p) + (Plain.Dot(move, move) / (2 * mu)), Plain.Scale(1 / mu, move));
        },
        CouplesRows: true);
}
