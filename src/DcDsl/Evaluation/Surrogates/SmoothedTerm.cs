using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>One term's smoothing and multipliers in the adaptive method, and the sizes of its rows.</summary>
internal sealed class SmoothedTerm(Term term, int unknowns)
{
    /// <summary>What is left of terms that have vanished is under this share of their largest size.</summary>
    public const double VanishedShare = 1e-14;

    // A residual this many times the typical one is an outlier, whose size x cannot change much.
    private const double OutlierRatio = 100;

    // Where most residuals and the answer are 0, outliers are cut down no further than this share of the data.
    private const double DataShare = 1e-3;

    // A residual is a sum of several rounded products.
    private const double Roundings = 4;

    // A nonconvex fit that has come this near its data is taken as exact, without the steps to the last digits.
    private const double NegligibleShare = 1e-12;

    // The rounding of a sum of n products is about that of √(n / this) times its total, which counts where they do not
    // cancel.
    private const double ProductsPerRounding = 256;

    // Where each row is an unknown less a constant, the squares are the weights.
    private readonly Column _squares =
        term is { SharesOnes: true, IsOnIdentity: true, Smoother.CouplesRows: false } && term.Length == unknowns
            ? default
            : Column.Allocate(unknowns);

    private double _dataSize;
    private bool _hasStraightParts;

    // The size of an ordinary row: that of the data or, where they are not known, of the first residuals.
    private double _ordinary;

    // The size of the numbers that a residual is rounded at.
    private double _rounded;

    // The largest magnitude that a sum has had.
    private double _peak;

    // A norm that ranks or groups its rows cannot have its steepest slope on all of them at once, but on this weight.
    private double _pullingWeight;

    public Term Term => term;

    /// <summary>Σᵢ wᵢ·(∂zᵢ/∂xⱼ)² for each unknown j, over the rows that count.</summary>
    public Column Squares => _squares.IsEmpty ? term.State.Weights : _squares;

    public SmoothedRows Rows { get; } = term.Parts.Smoothed(term);

    /// <summary>The weights of its rows in a Newton matrix. The first model takes their memory.</summary>
    public Column Metric => field.IsEmpty ? field = Column.Allocate(term.Length) : field;

    /// <summary>The steepest slope of f.</summary>
    public double Steepness { get; private set; }

    /// <summary>Σ w.</summary>
    public double TotalWeight { get; private set; }

    /// <summary>The typical nonzero residual at the start.</summary>
    public double FirstSize { get; private set; }

    /// <summary>The typical nonzero residual.</summary>
    public double Size { get; private set; }

    /// <summary>The typical size of the parts that add up to a residual, which sets its rounding.</summary>
    public double Magnitude { get; private set; }

    /// <summary>The same, less what is due to columns that cancel, where the size of the data is known.</summary>
    public double DataMagnitude => _dataSize > 0 ? Math.Min(Magnitude, _dataSize) : Magnitude;

    /// <summary>By how many times a few rows outweigh the rest. The magnitude and the noise are the rest's.</summary>
    public double Wildness { get; private set; } = 1;

    /// <summary>Whether constraints take their sizes from it, so that it measures its data under any penalty.</summary>
    public bool SizesConstraints { get; init; }

    /// <summary>The root mean square of the slopes.</summary>
    public double RmsSlope { get; private set; }

    /// <summary>The mean size of the surrogate's second derivative.</summary>
    public double Curvature { get; private set; }

    /// <summary>The curvature that steps should expect: 1/μ, or that of a smooth penalty.</summary>
    public double Stiffness { get; private set; }

    /// <summary>Σ w·|slope|·|z|, with outliers cut down: the part of the objective that x can change.</summary>
    public double ObjectiveScale { get; private set; }

    /// <summary>How far, as a value, the slopes in use are from subgradients at z.</summary>
    public double Gap { get; private set; }

    /// <summary>The part of <see cref="Gap"/> that is due to g.</summary>
    public double ConcaveGap { get; private set; }

    public double PreviousGap { get; private set; }

    public double Smoothing => term.Smoother.Smoothing;

    /// <inheritdoc cref="Smoother.KinkLevel"/>
    public double KinkLevel => term.Smoother.KinkLevel;

    public bool IsActive => term.Weight * Steepness * TotalWeight > 0;

    public bool HasMultipliers => IsActive && !term.Smoother.IsSmooth;

    /// <summary>Whether it is linear in x.</summary>
    public bool IsPlane { get; } = term is { IsAffine: true, Smoother: { IsLinear: true, IsSmooth: true } };

    public bool IsConstraint { get; } = term.Smoother.IsConstraint;

    /// <summary>The rounding in a residual that is worked out from x. An unknown itself has none.</summary>
    /// <remarks>A constraint also rounds the difference between a residual and its limit.</remarks>
    public double Noise =>
        Roundings * Simd.Epsilon * (IsConstraint ? Math.Max(_rounded, Size) : term.IsBare ? 0 : _rounded);

    /// <summary>
    /// The part of it that is not due to columns cancelling each other. A smaller x might do as well without that.
    /// </summary>
    public double DataNoise => CanCancel ? Math.Min(Noise, Roundings * Simd.Epsilon * _dataSize) : Noise;

    /// <summary>Whether it has columns that could, and straight parts or tails along which x can grow freely.</summary>
    public bool CanCancel => IsActive && _hasStraightParts && term is { IsAffine: true, Map.IsOperator: true };

    /// <summary>A residual that has lost twelve digits of the data, or all that it had.</summary>
    public double Negligible => Math.Max(Noise, NegligibleShare * Math.Min(Magnitude, _dataSize));

    // A row that a flat loss leaves out may hold anything, such as a code for "missing", and must set no scale.
    private bool LeavesRowsOut =>
        (HasMultipliers ? !term.Smoother.IsConvex : IsActive && term.Smoother.HasConcavePart)
        && term is { IsAffine: true, Map.HasEntries: true };

    private Counting Counting => !LeavesRowsOut ? Counting.All : HasMultipliers ? Counting.Pulling : Counting.Kept;

    /// <summary>Starts a solve.</summary>
    public void Begin()
    {
        TotalWeight = Rows.Begin();
        _pullingWeight = TotalWeight * term.Smoother.ShareOfL1(term.Map.Size);
        _hasStraightParts = !IsConstraint
            && term.Smoother is { IsSmooth: false } or { IsQuadratic: false, IsLinear: false, IsConvex: true };
        bool wantsData = _hasStraightParts || (SizesConstraints && !IsConstraint && term.IsAffine);
        bool hasData = (wantsData || (term.IsAffine && !IsConstraint)) && !term.IsBare && term.Map.HasFixedEntries;
        bool reachesOrigin = term.IsAffine || term.Map.Domain.Bounds is null or { HasOrigin: true };
        double data = hasData && reachesOrigin ? MeasureData() : 0;
        term.Observe(0);
        Size = FirstSize = IsConstraint ? 0 : Rows.TypicalSize(2 * OrderStatistics.FewSamples);
        (_dataSize, _ordinary) = (wantsData ? data : 0, hasData || term.IsBare ? data : FirstSize);
        Steepness = term.Smoother.Steepness(Size > 0 && double.IsFinite(Size) ? Size : 1);
        Gap = PreviousGap = _peak = 0;
        if (LeavesRowsOut)
        {
            Smooth(Size / Steepness);
            term.Reinspect();
        }

        WriteSquares();
        MeasureMagnitude();
    }

    /// <summary>Sets μ, within what the penalty allows.</summary>
    public void Smooth(double smoothing)
    {
        term.Smoother.PrepareNear(smoothing);
        Stiffness = HasMultipliers ? 1 / Smoothing : Stiffness;
    }

    /// <summary>Writes scale·w·z′² to the scratch, with 0 for the rows that a flat loss has left out.</summary>
    public Column WriteRowWeights(double scale) => Rows.WriteWeights(scale, Counting);

    /// <summary>Adds Lᵀ times those weights.</summary>
    public void AddColumnSums(double scale, Column result) => Rows.AddColumnSums(scale, Counting, result);

    /// <summary>Takes the sizes that were measured over more rows than it has.</summary>
    public void Take(double mass, double steepness, double force, double stiffness) =>
        (TotalWeight, Steepness, RmsSlope, Stiffness) = (mass, steepness, force, stiffness);

    /// <summary>Takes the sizes of the point that was last inspected. The Jacobian's are known at the start.</summary>
    public void Measure(bool moved)
    {
        if (!IsActive)
        {
            RmsSlope = ObjectiveScale = Gap = ConcaveGap = Stiffness = Curvature = 0;
            return;
        }

        if (moved && (!term.IsAffine || LeavesRowsOut))
        {
            WriteSquares();
        }

        // A norm that ranks its rows may see only the largest, and a limit that does not hold may be any distance away.
        Size = Rows.TypicalSize(OrderStatistics.FewSamples, bySlopes: IsConstraint || term.Smoother.CouplesCurvature);
        MeasureMagnitude();
        double largest = Math.Max(Math.Max(Magnitude, DataShare * _dataSize), OutlierRatio * Size);
        Totals sums = Rows.Sizes(isSmooth: !HasMultipliers, largest);
        (RmsSlope, ObjectiveScale) = (Math.Sqrt(sums.A / TotalWeight), IsConstraint ? 0 : term.Weight * sums.B);
        (ConcaveGap, Steepness) = (term.Weight * term.ConcaveGap(), Math.Max(Steepness, RmsSlope));
        if (HasMultipliers)
        {
            // z − prox(z + μy) = μ(q − y).
            (Gap, Curvature) = ((term.Weight * Steepness * Smoothing * sums.C) + ConcaveGap, Stiffness);
            return;
        }

        Curvature = sums.C / TotalWeight;
        if (term.Smoother.IsLinear)
        {
            MeasureSum();
        }

        double stiffness = Curvature > 0 ? Curvature : RmsSlope / (IsPlane ? _peak : Math.Max(Size, Magnitude));
        Stiffness = double.IsFinite(stiffness) ? stiffness : 1;
    }

    /// <summary>
    /// Whether the residuals that were measured passed for an exact fit, but the observed ones are a poor fit beside a
    /// wild row. Carried residuals lose their digits on a step that is as large as that row's rounding.
    /// </summary>
    public bool HidesWildRows() => IsActive && _ordinary > 0 && WildRows.IsExact(Size, _ordinary)
        && WildRows.Ratio(this, _ordinary, Rows.TypicalSize(OrderStatistics.FewSamples)) > 1;

    /// <summary>Gives a measured constraint the steepness that other terms call for, if its slopes are less.</summary>
    public void Expect(double steepness)
    {
        steepness = double.MaxNumber(steepness, RmsSlope) is > 0 and var larger ? larger : Steepness;
        (Gap, Steepness) = (Gap * (steepness / Steepness), steepness);
    }

    /// <summary>What the term's value can change by when every residual does by a little.</summary>
    public double ValueOf(double error) => IsActive
        ? term.Weight * _pullingWeight * error * (HasMultipliers ? Steepness : RmsSlope + (Curvature * error))
        : 0;

    /// <inheritdoc cref="Surrogate.MultiplierGain"/>
    public double MultiplierGain() => term.Weight * Smoothing * Rows.SquaredShifts();

    /// <summary>Takes the slopes as the next multipliers, and sets the next μ.</summary>
    public void UpdateMultipliers(double smoothing)
    {
        Rows.UpdateMultipliers();
        PreviousGap = Gap;
        Smooth(Math.Max(smoothing, 2 * Smoother.SmallestSmoothing));
    }

    /// <summary>
    /// A constant in a sum's formula is part of z, but not of its derivatives times x, which therefore bound the scale.
    /// Where those vanish, the rounding of what they were is left.
    /// </summary>
    private void MeasureSum()
    {
        _peak = Math.Max(_peak, Magnitude);
        ObjectiveScale = Math.Min(ObjectiveScale, ValueOf(Math.Max(Magnitude, VanishedShare * _peak)));
    }

    private void WriteSquares()
    {
        if (!_squares.IsEmpty)
        {
            Rows.WriteSquares(Counting, _squares);
        }
    }

    private void MeasureMagnitude()
    {
        Domain domain = term.Map.Domain;
        double squares = domain.Team.Dot(Squares.Whole, domain.X.Whole, domain.X.Whole);
        _rounded = Magnitude = TotalWeight > 0 ? Math.Sqrt(squares / TotalWeight) : 0;
        double products = term.Map.ProductCost / term.Map.Size;
        if (term is { IsAffine: true, Map.IsOperator: true } && products * products > ProductsPerRounding
            && TotalWeight > 0)
        {
            double total = Math.Sqrt(Rows.SquaredProducts() / TotalWeight);
            _rounded = Math.Max(Magnitude, LeavesRowsOut ? 0 : total * Math.Sqrt(products / ProductsPerRounding));
        }

        Wildness = _ordinary > 0 ? WildRows.Ratio(this, _ordinary, Size) : 1;
        (_rounded, Magnitude) = (_rounded / Wildness, Magnitude / Wildness);
    }

    /// <summary>The typical residual at x = 0.</summary>
    private double MeasureData()
    {
        Rows.ObserveOrigin();
        return Rows.TypicalSize(OrderStatistics.FewSamples) is var size && double.IsFinite(size) ? size : 0;
    }
}
