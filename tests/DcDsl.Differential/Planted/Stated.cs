using DcDsl.Differential.Cases;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Planted;

/// <summary>A planted problem as the library sees it, and how to give it the data of another of its sequence.</summary>
internal sealed record Stated(Problem Problem, Action<Plant>? SetData = null)
{
    public static Stated Of(Plant plant)
    {
        Stated stated = plant.Fit.Cost.Kind switch
        {
            Kind.L1 => Of(plant, new L1()),
            Kind.Huber => Of(plant, new Huber(plant.Fit.Cost.Delta)),
            _ => Of(plant, new Squared()),
        };
        if (plant.Region is { } region)
        {
            stated.Problem.SetBounds(region.Lower, region.Upper);
        }

        return stated;
    }

    private static Stated Of<TLoss>(Plant plant, TLoss loss)
        where TLoss : struct, IPenalty<TLoss>
    {
        LinearOperator a = Stored.Of(plant.Fit.Matrix, plant.Storage);
        if (plant.Region is not { Limits: [var equations, var ceilings] })
        {
            var regression = new PlantedRegression<TLoss>(a, plant.Fit.Offsets, loss);
            if (plant.Fit.Weights.Any(weight => weight != 1))
            {
                regression.Terms[0].SetRowWeights(plant.Fit.Weights);
            }

            return new(regression);
        }

        LinearOperator e = Stored.Of(equations.Matrix, plant.Storage), g = Stored.Of(ceilings.Matrix, plant.Storage);
        (double[] y, double[] q) = (plant.Fit.Offsets, plant.Prices);
        switch (plant.Goal)
        {
            case Goal.Linear:
                var linear = new LinearProgram(q, e, Sides(plant, 0), g, Sides(plant, 1));
                return new(linear, next => linear.SetData(next.Prices, e, Sides(next, 0), g, Sides(next, 1)));
            case Goal.Distance:
                var near = new NearestPoint(a, y, q, e, Sides(plant, 0), g, Sides(plant, 1));
                return new(
                    near, next => near.SetData(a, next.Fit.Offsets, next.Prices, e, Sides(next, 0), g, Sides(next, 1)));
            case Goal.Fit:
                double[] signs = [.. y.Select(_ => 1.0)];
                var squares = new MixedFit<TLoss, AtMost>(
                    a, signs, y, g, Sides(plant, 1), e, Sides(plant, 0), loss, new(0), intercept: false);
                return new(squares);
            default:
                var fit = new PricedFit<TLoss>(a, y, q, e, Sides(plant, 0), g, Sides(plant, 1), loss);
                return new(
                    fit, next => fit.SetData(a, next.Fit.Offsets, next.Prices, e, Sides(next, 0), g, Sides(next, 1)));
        }
    }

    private static double[] Sides(Plant plant, int limit) => plant.Region!.Limits[limit].Sides;
}

[DcProblem, AffineMap]
internal sealed partial class PlantedRegression<TLoss>;

[DcProblem]
internal sealed partial class LinearProgram
{
    [IdentityMap, Sum]
    private static double Cost(double x, double price) => price * x;

    [LinearMap, EqualTo(0)]
    private static double Equations(double ex, double side) => ex - side;

    [LinearMap, AtMost(0)]
    private static double Ceilings(double gx, double limit) => gx - limit;
}

[DcProblem]
internal sealed partial class PricedFit<TLoss>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Fit(double ax, double y) => ax - y;

    [IdentityMap, Sum]
    private static double Cost(double x, double price) => price * x;

    [LinearMap, EqualTo(0)]
    private static double Equations(double ex, double side) => ex - side;

    [LinearMap, AtMost(0)]
    private static double Ceilings(double gx, double limit) => gx - limit;
}

[DcProblem]
internal sealed partial class NearestPoint
{
    [LinearMap, Squared]
    private static double Fit(double ax, double y) => ax - y;

    [IdentityMap, Squared]
    private static double Distance(double x, double price) => x + price;

    [LinearMap, EqualTo(0)]
    private static double Equations(double ex, double side) => ex - side;

    [LinearMap, AtMost(0)]
    private static double Ceilings(double gx, double limit) => gx - limit;
}
