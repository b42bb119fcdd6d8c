using System.Runtime.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>One term's smoothing in the adaptive method, and the scales on which its progress is judged.</summary>
internal sealed class TermStage(Term term, int unknowns)
{
    private const int ScaleSamples = 31;

    private double _dataSize;

    // A wild entry, such as a code for "missing", must set no scale while its row is left out.
    private bool _isScreened;

    public Term Term => term;

    /// <summary>Σᵢ wᵢ·(∂zᵢ/∂xⱼ)² for each unknown j.</summary>
    public Column Squares { get; } = Column.Allocate(unknowns);

    /// <summary>One entry a row, for whoever last asked for row weights.</summary>
    public Column Metric { get; } = Column.Allocate(term.Rows);

    /// <summary>The steepest slope of f.</summary>
    public double Steepness { get; private set; }

    /// <summary>Σ w.</summary>
    public double Mass { get; private set; }

    /// <summary>The typical size of the parts that add up to a residual, which sets its rounding.</summary>
    public double Magnitude { get; private set; }

    /// <summary>The root mean square of the slopes.</summary>
    public double Force { get; private set; }

    /// <summary>The mean size of the surrogate's second derivative.</summary>
    public double Curvature { get; private set; }

    /// <summary>The curvature that steps should expect: 1/μ, or that of a smooth penalty.</summary>
    public double Stiffness { get; private set; }

    /// <summary>Σ w·|slope|·|z|, with outliers cut down: the part of the objective that x can change.</summary>
    public double Work { get; private set; }

    /// <summary>A bound on how far, as a value, the slopes in use are from subgradients at z.</summary>
    public double Gap { get; private set; }

    public double PreviousGap { get; private set; }

    public double Smoothing => term.Smoother.Smoothing;

    public bool IsActive => term.Weight * Steepness * Mass > 0;

    public bool HasMultipliers => IsActive && !term.Smoother.IsSmooth;

    /// <summary>Whether μ is so small that rounding disturbs the slopes.</summary>
    public bool IsSharp => HasMultipliers && Smoothing < 1e-10 * Magnitude / Pull;

    private double Pull => Math.Clamp(Force, 1e-6 * Steepness, Steepness);

    /// <summary>Starts a solve, and returns the typical residual.</summary>
    public double Begin()
    {
        RowState rows = term.State;
        rows.Team.Clear(rows.Multipliers);
        term.Observe(0);
        double size = OrderStatistics.TypicalSize(rows.Residuals, rows.Weights, 2 * ScaleSamples);
        Steepness = term.Smoother.Steepness(size > 0 && double.IsFinite(size) ? size : 1);
        Mass = term.Settings.HasRowWeights ? rows.Team.Sum(rows.Weights) : term.Rows;
        Gap = PreviousGap = 0;
        _isScreened = HasMultipliers && !term.Smoother.IsConvex && term.Map is LinearMap { Matrix.HasWildEntry: true };
        if (_isScreened)
        {
            Smooth(size / Steepness);
            term.Inspect(0);
        }

        WriteSquares(Squares);
        _dataSize = HasMultipliers && term.IsAffine ? DataSize() : 0;
        MeasureMagnitude();
        return size;
    }

    /// <summary>Sets μ, within what the penalty allows.</summary>
    public void Smooth(double smoothing)
    {
        term.Smoother.PrepareNear(smoothing);
        Stiffness = HasMultipliers ? 1 / Smoothing : Stiffness;
    }

    /// <summary>Writes the squared column norms of the Jacobian that was last observed.</summary>
    public void WriteSquares(Column result)
    {
        bool isUniform = term.IsUniform && !_isScreened;
        term.Map.ColumnSquares(isUniform ? term.State.Weights : WriteRowWeights(1), isUniform, result);
    }

    /// <summary>Writes scale·w·z′² to the metric, with 0 for the rows that a flat loss has left out.</summary>
    public Column WriteRowWeights(double scale)
    {
        term.Map.Team.Run(new RowWeightLoop(term.Sweep, scale, _isScreened, Metric), term.Rows);
        return Metric;
    }

    /// <summary>
    /// Takes the scales of the point that was last inspected. The Jacobian's are fresh only at the start.
    /// </summary>
    public void Measure(bool moved)
    {
        if (!IsActive)
        {
            Force = Work = Gap = Stiffness = Curvature = 0;
            return;
        }

        if (moved && (!term.IsAffine || _isScreened))
        {
            WriteSquares(Squares);
        }

        MeasureMagnitude();
        RowState rows = term.State;
        double size = OrderStatistics.TypicalSize(rows.Residuals, rows.Weights, ScaleSamples);
        term.Smoother.Curvature(rows, Metric);
        double largest = Math.Max(Magnitude, 100 * size);
        Totals sums = rows.Team.Run(new ScaleLoop(rows, Metric, largest, HasMultipliers), rows.Count);
        (Force, Work, Curvature) = (Math.Sqrt(sums.A / Mass), term.Weight * sums.B, sums.D / Mass);
        if (HasMultipliers)
        {
            // z − prox(z + μy) = μ(q − y).
            Gap = term.Weight * ((Steepness * Smoothing * sums.C) + term.Smoother.ConcaveGap(rows));
            return;
        }

        double stiffness = Curvature > 0 ? Curvature : Force / Math.Max(size, Magnitude);
        Stiffness = double.IsFinite(stiffness) ? stiffness : 1;
    }

    /// <summary>
    /// Takes the slopes as the next multipliers. Where they alone are not closing the gap, and the last surrogate
    /// was minimised, μ shrinks as well.
    /// </summary>
    public void Advance(bool mayShrink, Pace pace)
    {
        if (!HasMultipliers)
        {
            return;
        }

        RowState rows = term.State;
        rows.Team.Run(new MultiplierLoop(rows, Smoothing * Steepness), rows.Count);
        if (mayShrink && Gap > pace.GapFall * PreviousGap)
        {
            // Rounding in z disturbs the slopes by ε·magnitude/μ, so the last decades are a last resort.
            double floor = (Gap > 0.7 * PreviousGap ? 1e-13 : 1e-9) * Magnitude / Steepness;
            double shrink = Math.Clamp(Steepness / (10 * Force), pace.Shrink, 10 * pace.Shrink);
            Smooth(Math.Min(Smoothing, Math.Max(Smoothing / shrink, Math.Max(floor, 1e-250))));
        }

        PreviousGap = Gap;
    }

    /// <summary>Raises a sharp μ. True multipliers hold the answer at any μ.</summary>
    public void Soften()
    {
        if (IsSharp)
        {
            Smooth(1e-8 * Magnitude / Pull);
        }
    }

    private void MeasureMagnitude()
    {
        Line line = term.Map.Line;
        double squares = line.Team.Dot(Squares.Whole, line.X.Whole, line.X.Whole);
        Magnitude = Mass > 0 ? Math.Max(Math.Sqrt(squares / Mass), 1e-3 * _dataSize) : 0;
    }

    /// <summary>
    /// The typical residual at x = 0: the only scale left where the answer and most of the data are 0.
    /// </summary>
    private double DataSize()
    {
        RowState rows = term.State;
        term.Map.Image(term.Map.Line.X, Metric);
        rows.Team.Multiply(1, term.Sweep.Derivatives, Metric, Metric);
        rows.Team.Add(rows.Residuals, -1, Metric, Metric);
        double size = OrderStatistics.TypicalSize(Metric, rows.Weights, ScaleSamples);
        return double.IsFinite(size) ? size : 0;
    }

    /// <summary>
    /// y = q. A row that is left out while inside the kink gets 0: nothing balances its multiplier, which would grow
    /// until it drew the row back in.
    /// </summary>
    private readonly struct MultiplierLoop(RowState rows, double kink) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column slopes = rows.ConvexSlopes, multipliers = rows.Multipliers, kept = rows.Kept;
            for (int i = start; i < end; i += TV.Count)
            {
                TV y = slopes.Load<TV>(i);
                if (!kept.IsEmpty)
                {
                    y &= TV.Less(default, kept.Load<TV>(i))
                        | TV.Less(TV.Broadcast(kink), TV.Abs(rows.Residuals.Load<TV>(i)));
                }

                multipliers.Store(i, y);
            }

            return default;
        }
    }

    private readonly struct RowWeightLoop(Sweep sweep, double scale, bool screened, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            RowState rows = sweep.State;
            for (int i = start; i < end; i += TV.Count)
            {
                TV derivative = sweep.Derivatives.Load<TV>(i);
                TV weight = TV.Broadcast(scale) * rows.Weights.Load<TV>(i) * derivative * derivative;
                if (screened)
                {
                    weight &= ~TV.Equal(rows.Slopes.Load<TV>(i), default)
                        | TV.Equal(rows.Residuals.Load<TV>(i), default);
                }

                result.Store(i, weight);
            }

            return default;
        }
    }

    private readonly struct ScaleLoop(RowState rows, Column curvatures, double largest, bool multipliers) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV squares = default, work = default, change = default, bend = default, cap = TV.Broadcast(largest);
            for (int i = start; i < end; i += TV.Count)
            {
                TV weight = rows.Weights.Load<TV>(i), slope = TV.Abs(rows.Slopes.Load<TV>(i));
                squares += weight * slope * slope;
                work += weight * slope * TV.MinNative(TV.Abs(rows.Residuals.Load<TV>(i)), cap);
                weight = rows.Kept.IsEmpty ? weight : weight * rows.Kept.Load<TV>(i);
                bend += weight * TV.Abs(curvatures.Load<TV>(i));
                if (multipliers)
                {
                    change += weight * TV.Abs(rows.ConvexSlopes.Load<TV>(i) - rows.Multipliers.Load<TV>(i));
                }
            }

            return new(TV.Sum(squares), TV.Sum(work), TV.Sum(change), TV.Sum(bend));
        }
    }
}
