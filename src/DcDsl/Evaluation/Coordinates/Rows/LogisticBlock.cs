using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The passes over the rows of a logistic loss, which are a third of a sparse path. Its lifted members would take four
/// exponentials and a logarithm a row for what one exponential gives, and such a path 1.2 to 1.7 times as long.
/// </summary>
internal sealed class LogisticBlock(Term term, int first, Smoother<Logistic> smoother) : LossBlock(term, first)
{
    public override Totals Expand(SmoothLosses rows, Column z, double floor) =>
        rows.Team.Run(new ExpandLoop(this, rows, z, smoother.Penalty.Lambda, floor), Count);

    public override double Confine(SmoothLosses rows) =>
        rows.Team.Run(new ConfineLoop(rows, First, smoother.Penalty.Lambda), Count).A;

    /// <summary>Under even weights, Σ log(1 + e) is the logarithm of a product, which is kept less 1.</summary>
    private readonly struct ExpandLoop(LossBlock block, SmoothLosses rows, Column at, double lambda, double floor)
        : ILoop
    {
        // A product of so many factors of at most 2 is still finite.
        private const int MostFactors = 512;

        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column residuals = block.Of(at), weights = block.Of(rows.Weights), gains = block.Of(rows.Gains);
            Column slopes = block.Of(rows.Slopes), curvatures = block.Of(rows.Curvatures);
            TV sum = default, squares = default, total = default, one = TV.Broadcast(1);

            // The exponentials go first, as a call in the main loop would cost it its registers.
            for (int i = start; i < end; i += TV.Count)
            {
                slopes.Store(i, LaneMath.Exp(-TV.Abs(TV.Less(default, weights.Load<TV>(i)) & residuals.Load<TV>(i))));
            }

            for (int first = start, run = TV.Count * (block.IsEven ? MostFactors : 1); first < end; first += run)
            {
                TV product = default;
                for (int i = first, last = Math.Min(end, first + run); i < last; i += TV.Count)
                {
                    product = TV.MultiplyAdd(product, slopes.Load<TV>(i), product + slopes.Load<TV>(i));
                }

                sum += weights.Load<TV>(first) * LaneMath.LogP1(product);
            }

            TV factor = TV.Broadcast(lambda), share = TV.Broadcast(floor), hinge = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV weight = weights.Load<TV>(i), gain = gains.Load<TV>(i), small = slopes.Load<TV>(i);
                TV past = TV.Less(default, weight) & TV.MaxNative(default, residuals.Load<TV>(i));
                TV likelier = one / (one + small), pull = factor * weight * gain * likelier;
                TV slope = pull * TV.Choose(TV.Less(default, past), one, small);
                TV curvature = TV.MaxNative(pull * gain * likelier * small, share * slope * gain / (one + past));
                slopes.Store(i, slope);
                curvatures.Store(i, curvature);
                hinge = TV.MultiplyAdd(weight, past, hinge);
                (squares, total) = (TV.MultiplyAdd(slope, slope, squares), total + curvature);
            }

            return new(lambda * TV.Sum(sum + hinge), TV.Sum(squares), TV.Sum(total));
        }
    }

    /// <summary>
    /// The gap is the Kullback–Leibler divergence of two probabilities, which is at most their χ². A row whose θ stands
    /// for no probability keeps the slope that it has.
    /// </summary>
    private readonly struct ConfineLoop(SmoothLosses rows, int first, double lambda) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            (Column multipliers, Column slopes, Column gains, Column weights) =
                (rows.Multipliers, rows.Slopes, rows.Gains, rows.Weights);
            TV sum = default, factor = TV.Broadcast(lambda);
            for (int i = first + start; i < first + end; i += TV.Count)
            {
                TV slope = slopes.Load<TV>(i), wanted = multipliers.Load<TV>(i), weight = factor * weights.Load<TV>(i);
                TV most = weight * gains.Load<TV>(i), variance = slope * (most - slope), miss = wanted - slope;
                TV passes = TV.Less(default, variance) & TV.LessOrEqual(default, wanted * (most - wanted));
                multipliers.Store(i, TV.Choose(passes, wanted, slope));
                sum += passes & (weight * miss * miss / variance);
            }

            return new(TV.Sum(sum));
        }
    }
}
