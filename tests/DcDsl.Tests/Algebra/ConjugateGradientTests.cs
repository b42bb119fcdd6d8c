using DcDsl.Algebra;

namespace DcDsl.Tests;

/// <summary>Conjugate gradients, and the diagonal solver that preconditions them.</summary>
[EveryWidth]
public class ConjugateGradientTests
{
    [Fact]
    public void TheDiagonalSolverDividesByTheDiagonalAndLeavesAnUnreadUnknownStill()
    {
        var system = new NormalEquations(([[1, 2, 0], [3, 0, 0]], [2, 1]), ([[0, 1, 0]], [4])) { Diagonal = [1, 0, 0] };

        Factor(system);

        Assert.False(system.Solver.IsExact);
        system.AssertDiagonal();
        Expect.Close([1.0 / (2 + 9 + 1), 2.0 / (8 + 4), 0], system.Solve([1, 2, 3]));
    }

    [Fact]
    public void ColumnsOfAnyScaleTakeAboutOneProductEach()
    {
        var random = new Random(1);
        double[] scales = [.. Enumerable.Range(-6, 13).Select(power => Math.Pow(10, power))], x = random.Uniform(13);
        NormalEquations system =
            Factor(new(([.. random.Table(50, 13).Select(row => Plain.Multiply(scales, row))], random.Weights(50))));
        double[] b = system.Multiply([.. x.Select((value, j) => value / scales[j])]);

        (bool isPositive, double[] found) = system.Iterate(b, 1e-11, mostProducts: 1000);

        Assert.True(isPositive);
        Expect.Close(x, Plain.Multiply(scales, found), 1e-8);
        Assert.InRange(system.Applications, 2, 2 * x.Length);
    }

    [Fact]
    public void ALooseShareIsMetWithFewerProducts()
    {
        var random = new Random(2);
        NormalEquations system = Factor(new((random.Table(80, 30), Draw.Repeat(1, 80))));
        double[] b = random.Uniform(30);
        int before = 0;
        foreach (double share in new[] { 1e-1, 1e-4, 1e-9 })
        {
            double[] left = Plain.Add(b, -1, system.Multiply(system.Iterate(b, share, 1000).X));

            Assert.InRange(Plain.Dot(left, system.Solve(left)), 0, share * share * Plain.Dot(b, system.Solve(b)));
            Assert.True(system.Applications > before);
            before = system.Applications;
        }
    }

    [Fact]
    public void TheLimitOnProductsAndACancellationEndTheSolve()
    {
        var random = new Random(3);
        NormalEquations system = Factor(new((random.Table(40, 20), Draw.Repeat(1, 40))));
        double[] b = random.Uniform(20), x = system.Iterate(b, 0, mostProducts: 3).X;
        Assert.Equal(3, system.Applications);
        Assert.True(Model(system, b, x) < 0);

        Assert.Equal(new double[20], system.Iterate(b, 0, mostProducts: 3, cancelled: true).X);
        Assert.Equal(0, system.Applications);
    }

    // H = [1 2; 2 1] curves down along (1, −1). One right side meets that at once, and the other after a step.
    [Theory]
    [InlineData(-1, 1)]
    [InlineData(0.5, 2)]
    public void AnIndefiniteMatrixIsReportedWithADescentDirection(double second, int products)
    {
        NormalEquations system = Factor(new(([[1, 1], [1, -1]], [1.5, -0.5])));
        double[] b = [1, second];

        (bool isPositive, double[] x) = system.Iterate(b, 1e-10, 100);

        Assert.Equal((false, products), (isPositive, system.Applications));
        Assert.True(Plain.Dot(b, x) > 0 && Model(system, b, x) < 0);
    }

    [Fact]
    public void AZeroRightSideTakesNoProduct()
    {
        NormalEquations system = Factor(new(([[1, 2], [3, 4]], [1, 1])));

        Assert.True(system.Iterate([0, 0], 1e-10, 100) is (true, [0, 0]));
        Assert.Equal(0, system.Applications);
    }

    private static double Model(NormalEquations system, double[] b, double[] x) =>
        (Plain.Dot(x, system.Multiply(x)) / 2) - Plain.Dot(b, x);

    private static NormalEquations Factor(NormalEquations system)
    {
        system.Factor(new DiagonalSolver(new(), system.Products, system.Unknowns));
        return system;
    }
}
