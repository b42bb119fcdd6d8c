namespace DcDsl.Tests.Support;

/// <summary>An entry of Lx or S(x), with the nonzeros of its gradient.</summary>
internal sealed record Entry(double Value, (int Index, double Slope)[] Gradient)
{
    public static Entry Of(double[] x, int index) => new(x[index], [(index, 1)]);

    public Entry Minus(Entry other) =>
        new(Value - other.Value, [.. Gradient, .. other.Gradient.Select(part => (part.Index, -part.Slope))]);

    public Entry Through(double value, double slope) =>
        new(value, [.. Gradient.Select(part => (part.Index, slope * part.Slope))]);
}

/// <summary>A map with seeded data, beside its definition.</summary>
internal sealed class MapCase : IProblemBuilder
{
    private const int Features = 5;

    private readonly string _name;
    private readonly int _width;
    private readonly double[][] _table;
    private readonly double[] _times;

    /// <summary>A case with <paramref name="length"/> rows; for a grid, the shape is width × length.</summary>
    public MapCase(string name, int length, int width = 3)
    {
        var random = new Random(length);
        (_name, _width) = (name, width);
        Rows = name == "grid" ? 2 * width * length : length;
        Unknowns = name switch
        {
            "identity" => length,
            "grid" => width * length,
            "curve" => 3,
            _ when Order > 0 => length + Order,
            _ => Features + (HasIntercept ? 1 : 0),
        };
        _table = random.Table(Rows, Features, name.StartsWith("sparse", StringComparison.Ordinal) ? 0.4 : 1);
        (_times, Data) = (random.Uniform(Rows, 0, 2), random.Uniform(Rows, -3, 3));
        Start = random.Uniform(Unknowns, Order > 2 ? -0.2 : -1, Order > 2 ? 0.2 : 1);
    }

    public static TheoryData<string> Names =>
    [
        "affine", "affine + intercept", "intensity", "dense", "dense + intercept", "sparse", "sparse + intercept",
        "operator", "operator + intercept", "identity", "order 1", "order 2", "order 3", "order 4", "order 5", "grid",
        "curve", "custom",
    ];

    public int Rows { get; }

    public int Unknowns { get; }

    /// <summary>What is subtracted from each row.</summary>
    public double[] Data { get; init; }

    public double[] Start { get; }

    private string Kind => _name.Split(' ')[0];

    private bool HasIntercept => _name.EndsWith("intercept", StringComparison.Ordinal);

    private int Order => Kind == "order" ? _name[^1] - '0' : 0;

    /// <summary>The problem whose residuals are x itself.</summary>
    public static MapCase Bare(int rows) => new("identity", rows) { Data = new double[rows] };

    /// <summary>Σ weights·gradient over the entries.</summary>
    public static double[] Transpose(Entry[] entries, double[] weights, int unknowns)
    {
        double[] result = new double[unknowns];
        foreach ((Entry entry, double weight) in entries.Zip(weights))
        {
            Array.ForEach(entry.Gradient, part => result[part.Index] += weight * part.Slope);
        }

        return result;
    }

    public Problem Build<T>(T penalty)
        where T : struct, IPenalty<T> => Kind switch
        {
            "affine" => new OnAffine<T>(new DenseMatrix(_table), Data, penalty, HasIntercept),
            "intensity" => new OnIntensity<T>(new DenseMatrix(_table), Data, penalty),
            "dense" => new OnOperator<T>(new DenseMatrix(_table), Data, penalty, HasIntercept),
            "sparse" => new OnOperator<T>(Plain.Sparse(_table), Data, penalty, HasIntercept),
            "operator" => new OnOperator<T>(new TableOperator(_table), Data, penalty, HasIntercept),
            "identity" => new OnIdentity<T>(Data, penalty),
            "order" => new OnDifferences<T>(Order, Data, penalty),
            "grid" => new OnGrid<T>(_width, Unknowns / _width, Data, penalty),
            "curve" => new OnCurve<T>(_times, Data, penalty),
            _ => new OnCustom<T>(new NeighbourProducts(Rows, Features), Data, penalty),
        };

    /// <summary>The rows before the formula.</summary>
    public Entry[] Entries(double[] x) => [.. Enumerable.Range(0, Rows).Select(i => EntryAt(x, i))];

    /// <summary>The rows after it.</summary>
    public Entry[] Residuals(double[] x) =>
    [
        .. Entries(x).Zip(Data, (u, y) => Kind switch
        {
            "affine" or "identity" or "curve" => u.Through(u.Value - y, 1),
            "intensity" => u.Through((u.Value * u.Value) - y, 2 * u.Value),
            _ => u.Through(Formulas.Bend(u.Value) - y, Formulas.BendSlope(u.Value)),
        }),
    ];

    /// <summary>The surrogate and its gradient.</summary>
    public (double Value, double[] Gradient) Surrogate(
        PenaltyCase penalty, double[] x, double smoothing, double weight = 1, double[]? rowWeights = null)
    {
        Entry[] rows = Residuals(x);
        (double value, double[] slopes) = penalty.Envelope([.. rows.Select(row => row.Value)], smoothing, rowWeights);
        return (weight * value, Transpose(rows, Plain.Scale(weight, slopes), Unknowns));
    }

    private static Entry Difference(double[] x, int i, int order) =>
        order == 0 ? Entry.Of(x, i) : Difference(x, i + 1, order - 1).Minus(Difference(x, i, order - 1));

    private Entry EntryAt(double[] x, int i)
    {
        switch (Kind)
        {
            case "identity" or "order":
                return Difference(x, i, Order);
            case "grid":
                int pixel = i % Unknowns, neighbour = pixel + (i < Unknowns ? 1 : _width);
                bool inside = i < Unknowns ? neighbour % _width != 0 : neighbour < Unknowns;
                return inside ? Entry.Of(x, neighbour).Minus(Entry.Of(x, pixel)) : new(0, []);
            case "curve":
                double decay = Math.Exp(-x[1] * _times[i]);
                return new((x[0] * decay) + x[2], [(0, decay), (1, -x[0] * _times[i] * decay), (2, 1)]);
            case "custom":
                int a = i % Features, b = (i + 1) % Features;
                return new((x[a] * x[b]) + Math.Sin(x[a]), [(a, x[b] + Math.Cos(x[a])), (b, x[a])]);
            default:
                double[] row = HasIntercept ? [.. _table[i], 1] : _table[i];
                return new(Plain.Dot(row, x), [.. row.Index()]);
        }
    }
}
