using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Tests;

[EveryWidth]
public class BandedSolverTests
{
    private static readonly double[][] Stencils = [[1], [-1, 1], [1, -2, 1], [-1, 3, -3, 1]];

    [Theory]
    [InlineData(1)]
    [InlineData(1, 1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(1, 3)]
    [InlineData(3, 2, 1)]
    public void DifferencesOfSeveralOrdersAreSolvedTogether(params int[] orders)
    {
        var random = new Random(1);
        foreach (int size in new[] { 4, 9, 33 })
        {
            NormalEquations system = new([.. orders.Select(k => (Differences(size, k), random.Weights(size - k)))])
            {
                Diagonal = random.Uniform(size, 0.1, 1),
            };
            double[] b = random.Uniform(size);

            // The second factor must not build on the first.
            system.Factor(Solver(system, orders));
            system.Factor(system.Solver);

            Expect.Close(b, system.Multiply(system.Solve(b)));
            Assert.Empty(system.Held);
            system.AssertDiagonal();
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void DifferencesAloneHoldAsManyUnknownsAsTheirOrder(int order)
    {
        var random = new Random(2);
        var system = new NormalEquations((Differences(12, order), random.Uniform(12 - order, 0.5, 2)));
        double[] b = system.Multiply(random.Uniform(12));

        system.Factor(Solver(system, order));
        double[] x = system.Solve(b);

        Assert.Equal(order, system.Held.Length);
        Assert.All(system.Held, j => Assert.Equal(0, x[j]));
        Expect.Close(b, system.Multiply(x), 1e-9);
    }

    [Fact]
    public void VeryHeavySecondDifferencesLeaveTheLeastSquaresLine()
    {
        double[] line = [1, 3, 5, 7, 9], orthogonalToLines = [2, -1, -2, -1, 2];
        var system = new NormalEquations((Differences(5, 2), Draw.Repeat(1e24, 3))) { Diagonal = Draw.Repeat(1, 5) };

        system.Factor(Solver(system, 2));

        Expect.Close(line, system.Solve(Plain.Add(line, 1, orthogonalToLines)), 1e-6);
    }

    private static double[][] Differences(int size, int order) =>
    [
        .. Enumerable.Range(0, size - order)
            .Select(i => (double[])[.. new double[i], .. Stencils[order], .. new double[size - order - 1 - i]]),
    ];

    private static BandedSolver Solver(NormalEquations system, params int[] orders) =>
        new(new(), system.Products, [.. orders.Select(k => Column.CopyOf(Stencils[k]))],
            Column.Allocate(system.Unknowns));
}
