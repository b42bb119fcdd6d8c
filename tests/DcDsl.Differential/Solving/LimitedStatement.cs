using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Solving;

/// <summary>States a case that has linear constraints. They are its last terms.</summary>
internal static class LimitedStatement
{
    public static Problem Of<TLoss, TPenalty>(Case made, TLoss loss, TPenalty? penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        var costs = new Costs<TLoss, TPenalty>(made, loss, penalty);
        Limit[] limits = made.Region!.Limits;
        return made.Recipe.Restriction!.Form == Form.Simplex ? costs.On(new Simplex(limits[1].Low)) : limits[0] switch
        {
            { High: double.PositiveInfinity, Low: var low } => costs.Under(new AtLeast(low)),
            { Low: double.NegativeInfinity, High: var high } => costs.Under(new AtMost(high)),
            { Low: var low, High: var high } when low == high => costs.Under(new EqualTo(low)),
            { Low: var low, High: var high } => costs.Under(new Between(low, high)),
        };
    }

    public static void SwitchRowsOff(Problem problem, Limit[] limits)
    {
        foreach ((int k, Limit limit) in limits.Index().Where(entry => entry.Item.Weights.Contains(0)))
        {
            problem.Terms[problem.Terms.Count - limits.Length + k].SetRowWeights(limit.Weights);
        }
    }

    private sealed class Costs<TLoss, TPenalty>(Case made, TLoss loss, TPenalty? penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        private readonly Restriction _restriction = made.Recipe.Restriction!;
        private readonly Limit[] _limits = made.Region!.Limits;
        private readonly bool _intercept = made.Recipe.Intercept;

        public Problem On(Simplex simplex)
        {
            (LinearOperator a, double[] signs, double[] y) = Fit();
            return penalty is TPenalty size
                ? new SharesPenalisedFit<TLoss, TPenalty, Simplex>(a, signs, y, loss, size, simplex, _intercept)
                : new SharesFit<TLoss, Simplex>(a, signs, y, loss, simplex, _intercept);
        }

        public Problem Under<T>(T limit)
            where T : struct, IPenalty<T> =>
            made.Recipe.IsSignal ? Signal(limit, penalty!.Value) : _limits.Length > 1 ? Mixed(limit) : Single(limit);

        private Problem Signal<T>(T limit, TPenalty bends)
            where T : struct, IPenalty<T>
        {
            (LinearOperator c, double[] sides) = Rows(0);
            (double[] y, int order) = (made.Targets, made.Recipe.Order);
            return made.Recipe switch
            {
                { Storage: Storage.Sparse } => new LimitedStencil<TLoss, TPenalty, T>(
                    y, Stored.Of(made.Stencil!, Storage.Sparse), c, sides, loss, bends, limit),
                { Shape: Shape.Image } => new LimitedPicture<TLoss, TPenalty, T>(
                    y, made.Width, y.Length / made.Width, c, sides, loss, bends, limit),
                _ when _restriction.Order > 0 =>
                    new ShapedTrend<TLoss, TPenalty, T>(y, order, _restriction.Order, loss, bends, limit),
                _ => new LimitedTrend<TLoss, TPenalty, T>(y, order, c, sides, loss, bends, limit),
            };
        }

        private Problem Single<T>(T limit)
            where T : struct, IPenalty<T>
        {
            (LinearOperator a, double[] signs, double[] y) = Fit();
            (LinearOperator c, double[] sides) = Rows(0);
            return penalty switch
            {
                null => new LimitedFit<TLoss, T>(a, signs, y, c, sides, loss, limit, _intercept),
                TPenalty size when made.Recipe.Order == 0 =>
                    new LimitedPenalisedFit<TLoss, TPenalty, T>(a, signs, y, c, sides, loss, size, limit, _intercept),
                TPenalty jumps =>
                    new LimitedFusedFit<TLoss, TPenalty, T>(a, signs, y, c, sides, loss, jumps, limit, _intercept),
            };
        }

        private Problem Mixed<T>(T limit)
            where T : struct, IPenalty<T>
        {
            (LinearOperator a, double[] signs, double[] y) = Fit();
            (LinearOperator c, double[] sides) = Rows(0);
            (LinearOperator e, double[] values) = Rows(1);
            return penalty is TPenalty size
                ? new MixedPenalisedFit<TLoss, TPenalty, T>(
                    a, signs, y, c, sides, e, values, loss, size, limit, _intercept)
                : new MixedFit<TLoss, T>(a, signs, y, c, sides, e, values, loss, limit, _intercept);
        }

        /// <summary>Regressions and classifiers share the residual sign·Ax − y.</summary>
        private (LinearOperator Matrix, double[] Signs, double[] Y) Fit()
        {
            bool labels = made.Recipe.IsClassifier;
            return (
                Stored.Of(made.Features, made.Recipe.Storage),
                [.. made.Targets.Select(target => labels ? -target : 1)],
                [.. made.Targets.Select(target => labels ? -made.Margin : target)]);
        }

        private (LinearOperator Matrix, double[] Sides) Rows(int k) =>
            (Stored.Of(_limits[k].Matrix, _restriction.Storage), _limits[k].Sides);
    }
}
