namespace DcDsl.Tests.Blocks;

/// <summary>A formula that gives vectors, with seeded data and a few outliers, beside its definition.</summary>
internal sealed class VectorCase : IProblemBuilder
{
    private readonly string _name;
    private readonly int _count;
    private readonly int[] _from, _to;
    private readonly double[][] _data, _table;

    public VectorCase(string name, int rows, int seed = 0)
    {
        var random = new Random((1000 * seed) + rows);
        (_name, Rows, _count) = (name, rows, 2 + (rows / 8));
        _from = [.. Enumerable.Range(0, rows).Select(i => i % _count)];
        _to = [.. _from.Select((from, i) => i < _count ? (from + 1) % _count : random.Next(_count))];
        (_data, _table) = (random.Table(6, rows), random.Table(rows, 3));
        for (int i = 3; i < rows; i += 7)
        {
            _data[3][i] += 10;
        }

        Start = random.Uniform(name switch
        {
            "survey" => 2 * _count,
            "gauges" => 3 * _count,
            "steps" => rows + 1,
            "registration" => 7,
            _ => 4,
        });
        if (name == "gauges")
        {
            // A product that has to change its sign can run off to infinity, and then has no minimum.
            (_data[3], Start) = ([.. _data[3].Select(y => 2 + Math.Min(y, 3))], [.. Start.Select(x => 1 + (x / 2))]);
        }
    }

    public static string[] Names { get; } = ["survey", "gauges", "similarity", "pairs", "steps", "registration"];

    public int Rows { get; }

    public double[] Start { get; }

    public Problem Build<T>(T penalty)
        where T : struct, IPenalty<T>
    {
        double[][] d = _data;
        return _name switch
        {
            "survey" => new Survey<T>(_count, _from, _to, d[2], d[3], penalty),
            "gauges" => new Gauges<T>(_count, _count, _from, _to, d[3], penalty, shift: 0.25),
            "similarity" => new Similarity<T>(d[0], d[1], d[2], d[3], penalty),
            "pairs" => new Pairs<T>(new DenseMatrix(_table), d[2], d[3], penalty),
            "steps" => new Steps<T>(d[3], penalty),
            _ => new Registration<T>(d[0], d[1], d[2], d[3], d[4], d[5], penalty),
        };
    }

    public double[][] Vectors(double[] x) => [.. Enumerable.Range(0, Rows).Select(i => Row(x, i))];

    public double[] Lengths(double[] x) => [.. Vectors(x).Select(row => Math.Sqrt(Plain.Dot(row, row)))];

    private double[] Row(double[] x, int i)
    {
        (double[] d, int a, int b) = ([.. _data.Select(column => column[i])], _from[i], _to[i]);
        switch (_name)
        {
            case "survey":
                return [x[2 * b] - x[2 * a] - d[2], x[(2 * b) + 1] - x[(2 * a) + 1] - d[3]];
            case "gauges":
                int at = _count + (2 * b);
                return [(x[a] * x[at]) - d[3], Math.Sin(x[at + 1]) + 0.25, 1 - x[at]];
            case "similarity":
                return [(x[0] * d[0]) - (x[1] * d[1]) + x[2] - d[2], (x[1] * d[0]) + (x[0] * d[1]) + x[3] - d[3]];
            case "pairs":
                double fit = Plain.Dot(_table[i], x) + x[3];
                return [fit - d[2], (0.5 * fit) - d[3]];
            case "steps":
                double rise = x[i + 1] - x[i];
                return [rise - d[3], d[3] > 0 ? 0.1 * rise * rise : 0.3];
            default:
                return Plain.Add(Plain.Add(Plain.Apply(Rotation(x[3..]), d[..3]), 1, x[..3]), -1, d[3..]);
        }
    }

    /// <summary>The matrix of a quaternion of any length.</summary>
    public static double[][] Rotation(double[] q)
    {
        (double w, double x, double y, double z, double s) = (q[0], q[1], q[2], q[3], 2 / Plain.Dot(q, q));
        return
        [
            [1 - (s * ((y * y) + (z * z))), s * ((x * y) - (z * w)), s * ((x * z) + (y * w))],
            [s * ((x * y) + (z * w)), 1 - (s * ((x * x) + (z * z))), s * ((y * z) - (x * w))],
            [s * ((x * z) - (y * w)), s * ((y * z) + (x * w)), 1 - (s * ((x * x) + (y * y)))],
        ];
    }
}
