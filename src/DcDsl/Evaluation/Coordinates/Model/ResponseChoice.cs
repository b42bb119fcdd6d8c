namespace DcDsl.Evaluation;

/// <summary>
/// Which response a step uses, and under which metric. Products of columns are worked out once sweeps over the rows
/// have cost as much. They then serve a loss whose curvature has moved on, until the extra steps have cost as much.
/// </summary>
internal sealed class ResponseChoice
{
    /// <summary>For up to so many columns, the memory of their products is taken before it is needed.</summary>
    public const int MostEagerSlots = 256;

    // With a factor of the same size, the products take 100 MB.
    private const int MostSlots = 2048;

    // With products and a factor, a model takes about the time of so many sweeps.
    private const double GramSweeps = 4;

    // About the steps that products serve for where the curvature moves on.
    private const double UsualLife = 8;

    // The share of a new factor that its updates cost at each step of a path.
    private const double UpdateShare = 0.25;

    // Without products, a metric serves for the first step at a new penalty while its sum is within this share.
    private const double SameShare = 0.01;

    // What expanding the loss of a row costs.
    private const double RowCost = 50;

    // For each entry, what a solve on the rows pays for all the columns, and for a working set that will grow.
    private const double PassCost = 0.8;
    private const double SetCost = 6;

    // Up to so many cells, there is room for a matrix of either kind from the start.
    private const int MostEagerCells = 1 << 16;

    private readonly SmoothLosses _losses;
    private readonly WorkingSet _set;
    private readonly CoordinatePenalty _penalty;
    private readonly int _capacity;
    private (GramResponse Gram, FaceStep Face)? _products;
    private DenseResponse? _dense;
    private SparseResponse? _sparse;

    // What sweeps over the rows have cost since products were last paid for, and steps that an old metric added.
    private double _credit;
    private double _waste;

    // The sweeps of the longest recent model on the rows, and of this one.
    private double _usualSweeps;
    private int _sweeps;
    private bool _hasMetric;

    public ResponseChoice(SmoothLosses losses, WorkingSet set, CoordinatePenalty penalty, bool centres)
    {
        (_losses, _set, _penalty, Metric) = (losses, set, penalty, new RowMetric(losses, centres));
        _capacity = (int)Math.Min(Math.Min(losses.Norms.Length, MostSlots), MostEagerSlots + (2L * losses.Count));
        _products = _capacity <= MostEagerSlots ? MakeProducts() : null;
        long cells = (long)losses.Count * losses.Norms.Length;
        _dense = cells <= MostEagerCells ? new(losses, Metric, set) : null;
        _sparse = cells <= MostEagerCells ? new(losses, Metric, set, cells) : null;
        Rows = ChooseRows();
    }

    public RowMetric Metric { get; }

    public RowResponse Rows { get; private set; }

    /// <summary>The products, if the step uses them.</summary>
    public GramResponse? Gram { get; private set; }

    public FaceStep? Face => Gram is null ? null : _products?.Face;

    private int Held => _hasMetric ? _products?.Gram.Count ?? 0 : 0;

    private double StepCost => (2 * Rows.EntryCost * Rows.Entries(_set.Count)) + (RowCost * _losses.Count)
        + (GramSweeps * _set.Count * _set.Count);

    /// <summary>Forgets all that earlier solves learnt.</summary>
    public void Restart()
    {
        Rows = ChooseRows();
        (_hasMetric, _credit, _waste, _usualSweeps, _sweeps, Gram) = (false, 0, 0, GramSweeps, 0, null);
        Keep([]);
    }

    /// <inheritdoc cref="WorkingSet.Keep"/>
    public void Keep(ReadOnlySpan<int> slots)
    {
        _products?.Gram.Keep(slots);
        _set.Keep(slots);
        Rows.Forget();
        _set.Measured = Rows is SparseResponse ? 0 : _set.Measured;
    }

    /// <summary>Starts a step.</summary>
    /// <param name="isExtra">Whether the right curvature might have spared this step.</param>
    /// <param name="needsCurvature">
    /// Whether the last step fell short, so that this one needs the right curvature.
    /// </param>
    public Response Begin(bool isExtra, bool needsCurvature)
    {
        _usualSweeps = Gram is null && _sweeps > 0 ? Math.Max(_sweeps, (_usualSweeps + _sweeps) / 2) : _usualSweeps;
        (_waste, _sweeps) = (_waste + (isExtra ? StepCost : 0), 0);
        _set.Scale = _losses.IsQuadratic ? 1 : _losses.TotalCurvature / Metric.Total;
        bool serves =
            Gram is not null && Fits ? _waste < RenewalCost : !isExtra && Math.Abs(_set.Scale - 1) < SameShare;
        bool keeps = _hasMetric && (_losses.IsQuadratic || (serves && !needsCurvature));
        if (!keeps || !double.IsNormal(_set.Scale))
        {
            Metric.Take();
            (_hasMetric, _waste, _set.Scale, _set.Measured) = (true, 0, 1, 0);
        }

        Rows.Measure();
        return Use(gram: Gram is not null ? Fits && (Pays || _set.Count == _losses.Norms.Length) : IsAffordable);
    }

    /// <summary>Counts a sweep over the rows. Returns whether products have become worth their price.</summary>
    public bool CountSweep()
    {
        (_credit, _sweeps) = (_credit + Rows.SweepCost, _sweeps + 1);
        _usualSweeps = Math.Max(_usualSweeps, _sweeps);
        return IsAffordable;
    }

    /// <summary>Goes on with the products, or with the rows.</summary>
    public Response Use(bool gram)
    {
        Gram = gram ? (_products ??= MakeProducts()).Gram : null;
        _credit = gram ? 0 : _credit;
        Gram?.Extend(Rows);
        return (Response?)Gram ?? Rows;
    }

    /// <summary>Whether the products of all columns cost less than the passes of so many more solves would.</summary>
    public bool PrefersAllProducts(int solves)
    {
        (double columns, double entries) = (_losses.Norms.Length, Rows.Entries(_set.Count));
        double price = Rows.ProductCost * ((columns * _losses.Entries) - (Held * Rows.Entries(Held))) / 2;
        double solve = Rows.EntryCost * ((PassCost * _losses.Entries) + (SetCost * entries));
        return _losses is { IsQuadratic: true, Blocks: [_] } && columns <= _capacity
            && price <= solves * (solve + (RowCost * _losses.Count) - (GramSweeps * columns * columns));
    }

    /// <summary>
    /// Puts all columns in the set, and works out their products. A path on 100,000×100 is then 2.5 times as fast.
    /// </summary>
    public void TakeAllProducts()
    {
        for (int j = 0; j < _losses.Norms.Length; j++)
        {
            if (_set.SlotOf(j) < 0)
            {
                _set.Add(j);
            }
        }

        Begin(isExtra: false, needsCurvature: false);
        Use(gram: true);
    }

    private bool Fits => _set.Count <= _capacity;

    private bool Pays => _usualSweeps * Rows.SweepCost >= (GramSweeps * _set.Count * _set.Count) + Upkeep;

    // Products under a curvature that moves on must also pay for their renewal, and for a step that they add.
    private double Upkeep => _losses.IsQuadratic
        ? 0
        : StepCost + (RenewalCost / UsualLife) + (UpdateShare * FaceStep.Price(_set.Count));

    private double RenewalCost => Price(0) + FaceStep.Price(_set.Count);

    private bool IsAffordable => Fits && Pays && Price(Held) <= _credit;

    /// <summary>What the products of the slots from one on cost.</summary>
    private double Price(int first) =>
        Rows.ProductCost * ((_set.Count * Rows.Entries(_set.Count)) - (first * Rows.Entries(first))) / 2;

    private RowResponse ChooseRows() => _losses.IsDense
        ? _dense ??= new(_losses, Metric, _set)
        : _sparse ??= new(_losses, Metric, _set, _losses.Entries);

    private (GramResponse Gram, FaceStep Face) MakeProducts()
    {
        var gram = new GramResponse(Metric, _set, _capacity);
        return (gram, new FaceStep(_set, Metric, gram, _penalty, _capacity));
    }
}
