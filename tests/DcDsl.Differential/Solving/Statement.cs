using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Solving;

/// <summary>States a case in the library's language.</summary>
internal static class Statement
{
    /// <summary>A step that needs the type of a penalty.</summary>
    private interface IStep
    {
        Problem Take<T>(T penalty)
            where T : struct, IPenalty<T>;
    }

    public static Problem Of(Case made)
    {
        Problem problem = Pass(made.Loss, made.Features.Rows, new LossStep(made));
        if (made.Weights is not null)
        {
            problem.Terms[0].SetRowWeights(made.Weights);
        }

        if (made.Region is Region region)
        {
            problem.SetBounds(region.Lower, region.Upper);
            LimitedStatement.SwitchRowsOff(problem, region.Limits);
        }

        return problem;
    }

    private static Problem Pass(Cost cost, int rows, IStep step) => cost.Kind switch
    {
        Kind.Squared => step.Take(new Squared(cost.Lambda)),
        Kind.L1 => step.Take(new L1(cost.Lambda)),
        Kind.Huber => step.Take(new Huber(cost.Delta, cost.Lambda)),
        Kind.Hinge => step.Take(new Hinge(cost.Lambda)),
        Kind.Logistic => step.Take(new Logistic(cost.Lambda)),
        Kind.LargestL1 => step.Take(new LargestL1(cost.Ranks.Length, cost.Lambda)),
        Kind.SortedL1 => step.Take(new SortedL1(cost.Ranks, cost.Lambda)),
        _ when rows % cost.Size == 0 => step.Take(new GroupNorm(cost.Size, cost.Lambda, cost.Strided)),
        _ => step.Take(
            new GroupNorm([.. Enumerable.Repeat(cost.Size, rows / cost.Size), rows % cost.Size], cost.Lambda)),
    };

    private static double[] Margins(Case made) => [.. Enumerable.Repeat(made.Margin, made.Targets.Length)];

    private sealed class LossStep(Case made) : IStep
    {
        public Problem Take<T>(T loss)
            where T : struct, IPenalty<T>
        {
            if (made.Penalty is not null)
            {
                return Pass(made.Penalty, made.Stencil!.Rows, new PenaltyStep<T>(made, loss));
            }

            if (made.Region is { Limits: not [] })
            {
                return LimitedStatement.Of<T, T>(made, loss, penalty: null);
            }

            LinearOperator matrix = Stored.Of(made.Features, made.Recipe.Storage);
            return made.Recipe.IsClassifier
                ? new PlainClassifier<T>(matrix, made.Targets, Margins(made), loss, made.Recipe.Intercept)
                : new PlainFit<T>(matrix, made.Targets, loss, made.Recipe.Intercept);
        }
    }

    private sealed class PenaltyStep<TLoss>(Case made, TLoss loss) : IStep
        where TLoss : struct, IPenalty<TLoss>
    {
        public Problem Take<T>(T penalty)
            where T : struct, IPenalty<T> => made switch
            {
                { Region.Limits: [_, ..] } => LimitedStatement.Of<TLoss, T>(made, loss, penalty),
                { Recipe.IsSignal: true } => Signal(penalty),
                _ => OnMatrix(penalty),
            };

        private Problem Signal<T>(T penalty)
            where T : struct, IPenalty<T>
        {
            double[] y = made.Targets;
            return made.Recipe switch
            {
                { Storage: Storage.Sparse } =>
                    new StoredStencil<TLoss, T>(y, Stored.Of(made.Stencil!, Storage.Sparse), loss, penalty),
                { Shape: Shape.Image } => new Picture<TLoss, T>(y, made.Width, y.Length / made.Width, loss, penalty),
                _ => new Trend<TLoss, T>(y, made.Recipe.Order, loss, penalty),
            };
        }

        private Problem OnMatrix<T>(T penalty)
            where T : struct, IPenalty<T>
        {
            LinearOperator matrix = Stored.Of(made.Features, made.Recipe.Storage);
            (double[] y, bool intercept) = (made.Targets, made.Recipe.Intercept);
            return (made.Recipe.IsClassifier, made.Recipe.Order) switch
            {
                (false, 0) => new PenalisedFit<TLoss, T>(matrix, y, loss, penalty, intercept),
                (false, _) => new FusedFit<TLoss, T>(matrix, y, loss, penalty, intercept),
                (true, 0) => new PenalisedClassifier<TLoss, T>(matrix, y, Margins(made), loss, penalty, intercept),
                (true, _) => new FusedClassifier<TLoss, T>(matrix, y, Margins(made), loss, penalty, intercept),
            };
        }
    }
}
