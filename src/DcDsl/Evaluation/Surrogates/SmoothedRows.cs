using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>Which rows of a term set its scales.</summary>
internal enum Counting
{
    All,

    /// <summary>Each by the share of it that a smooth loss keeps.</summary>
    Kept,

    /// <summary>Those that have a slope or lie in the kink.</summary>
    Pulling,
}

/// <summary>The passes of a <see cref="SmoothedTerm"/> over its rows.</summary>
internal class SmoothedRows(Term term)
{
    // Where the slopes of f and g cancel, as at an optimum of 0, a row still counts at this share of that of f.
    private const double CancelledShare = 1e-3;

    /// <summary>Clears the multipliers, and returns Σ w.</summary>
    public virtual double Begin()
    {
        // A smooth penalty never writes its multipliers, and pages that are only read take no memory.
        RowState rows = term.State;
        if (rows.Multipliers.NextNonzero(0) < rows.Count)
        {
            rows.Team.Clear(rows.Multipliers);
        }

        return term.Settings.HasRowWeights ? rows.Team.Sum(rows.Weights) : term.Length;
    }

    /// <summary>Observes x = 0, which is a step of −1 along x and so needs no product.</summary>
    public virtual void ObserveOrigin()
    {
        Column direction = term.Map.Direction;
        direction.CopyFrom(term.Map.Point);
        term.Observe(-1);
        term.Map.Team.Clear(direction);
    }

    /// <summary>The typical nonzero residual among the rows that have a weight or, if asked, a slope.</summary>
    public virtual double TypicalSize(int samples, bool bySlopes = false) => OrderStatistics.TypicalSize(
        term.State.Residuals, bySlopes ? term.State.ConvexSlopes : term.State.Weights, samples);

    /// <summary>Writes scale·w·z′² to the scratch.</summary>
    public Column WriteWeights(double scale, Counting counting)
    {
        term.Map.Team.Run(new RowWeightLoop(term.Sweep, scale, counting, term.Scratch), term.Length);
        return term.Scratch;
    }

    /// <summary>Adds Lᵀ times those weights.</summary>
    public virtual void AddColumnSums(double scale, Counting counting, Column result) =>
        term.Map.AddTranspose(WriteWeights(scale, counting), result);

    /// <summary>Writes Σᵢ wᵢ·(∂zᵢ/∂xⱼ)² for each unknown j.</summary>
    public virtual void WriteSquares(Counting counting, Column result)
    {
        bool isUniform = term.IsUniform && counting == Counting.All;
        term.Map.ColumnSquares(isUniform ? term.State.Weights : WriteWeights(1, counting), isUniform, result);
    }

    /// <summary>Σ w·(z′·Lx)².</summary>
    public virtual double SquaredProducts()
    {
        Column totals = term.Scratch;
        term.WriteMotion(term.Map.Point, totals);
        return term.Map.Team.Dot(term.State.Weights, totals, totals);
    }

    /// <summary>
    /// Sums s, s² and 1 over the rows whose size s is under a level. That is a row's motion along a direction, or a
    /// floor if that is more, times its weight; under a smooth penalty, times the root of that.
    /// </summary>
    public virtual Totals SumMotions(Column direction, double floor, double level)
    {
        (Column motion, Totals sums) = (NewtonModel.Motion(term, direction), default);
        bool isSmooth = term.Smoother.IsSmooth || term.Smoother.IsParabolic;
        for (int i = 0; i < motion.Length; i++)
        {
            double weight = term.State.Counted(i);
            double size = (isSmooth ? Math.Sqrt(weight) : weight) * Math.Max(Math.Abs(motion[i]), floor);
            sums += weight > 0 && size < level ? new(size, size * size, 1) : default;
        }

        return sums;
    }

    /// <summary>Sums the squared slopes, the work, and the curvatures of a smooth term or else the |q − y|.</summary>
    /// <param name="isSmooth">Whether it has no multipliers.</param>
    /// <param name="largest">What outliers are cut down to.</param>
    public virtual Totals Sizes(bool isSmooth, double largest)
    {
        if (isSmooth)
        {
            term.Smoother.Curvature(term.State, term.Scratch);
        }

        return term.Map.Team.Run(new SizeLoop(term.State, isSmooth ? term.Scratch : default, largest), term.Length);
    }

    /// <summary>Σ w·(q − y)².</summary>
    public virtual double SquaredShifts() => term.Map.Team.Run(new ShiftLoop(term.State), term.Length).A;

    /// <summary>Takes the slopes as the next multipliers.</summary>
    public virtual void UpdateMultipliers() => term.Map.Team.Scale(1, term.State.ConvexSlopes, term.State.Multipliers);

    private readonly struct ShiftLoop(RowState rows) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV shift = rows.ConvexSlopes.Load<TV>(i) - rows.Multipliers.Load<TV>(i);
                sum += rows.Counted<TV>(i) * shift * shift;
            }

            return new(TV.Sum(sum));
        }
    }

    private readonly struct RowWeightLoop(Sweep sweep, double scale, Counting counting, Column result) : ILoop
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
                if (counting == Counting.Kept)
                {
                    weight = TV.Broadcast(scale) * rows.Counted<TV>(i) * derivative * derivative;
                }
                else if (counting == Counting.Pulling)
                {
                    weight &= ~TV.Equal(rows.Slopes.Load<TV>(i), default)
                        | TV.Equal(rows.Residuals.Load<TV>(i), default);
                }

                result.Store(i, weight);
            }

            return default;
        }
    }

    private readonly struct SizeLoop(RowState rows, Column curvatures, double largest) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV squares = default, work = default, rest = default, cap = TV.Broadcast(largest);
            for (int i = start; i < end; i += TV.Count)
            {
                TV weight = rows.Weights.Load<TV>(i), slope = TV.Abs(rows.Slopes.Load<TV>(i));
                squares += weight * slope * slope;
                TV gross = TV.Broadcast(CancelledShare) * rows.Counted<TV>(i) * TV.Abs(rows.ConvexSlopes.Load<TV>(i));
                work += TV.MaxNative(gross, weight * slope) * TV.MinNative(TV.Abs(rows.Residuals.Load<TV>(i)), cap);
                rest += rows.Counted<TV>(i) * TV.Abs(curvatures.IsEmpty
                    ? rows.ConvexSlopes.Load<TV>(i) - rows.Multipliers.Load<TV>(i)
                    : curvatures.Load<TV>(i));
            }

            return new(TV.Sum(squares), TV.Sum(work), TV.Sum(rest));
        }
    }
}
