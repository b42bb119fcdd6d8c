using DcDsl.Algebra;

namespace DcDsl.Tests;

[EveryWidth]
public class WideSolverTests
{
    [Theory]
    [InlineData(5, 40, 0)]
    [InlineData(9, 40, 4)]
    [InlineData(9, 40, 9)]
    [InlineData(7, 600, 3)]
    public void FreeAndEliminatedColumnsAreSolvedExactly(int rows, int columns, int free)
    {
        var random = new Random(1);
        var system = new NormalEquations((random.Table(rows, columns), random.Uniform(rows, 0.5, 2)))
        {
            Diagonal = [.. random.Uniform(columns, 0.1, 1).Select((own, j) => j % 4 == 1 && j < 4 * free ? 0 : own)],
        };
        double[] x = random.Uniform(columns);

        system.Factor(system.Wide());

        Expect.Close(x, system.Solve(system.Multiply(x)), 1e-7);
        Assert.Empty(system.Held);
        system.AssertDiagonal();
    }

    [Fact]
    public void StiffColumnsCostOnlyAFewConjugateGradients()
    {
        // As in a lasso: a few columns are nearly free, some are on their way, and the penalty holds the rest at 0.
        var random = new Random(2);
        var system = new NormalEquations((random.Table(12, 90), random.Uniform(12, 0.5, 2)))
        {
            Diagonal = [.. Enumerable.Range(0, 90).Select(j => j % 15 == 0 ? 1e-9 : j % 15 == 1 ? 0.3 : 1e5)],
        };
        double[] x = random.Uniform(90);

        system.Factor(system.Wide());
        (bool isPositive, double[] found) = system.Iterate(system.Multiply(x), 1e-12, mostProducts: 8);

        Assert.True(isPositive);
        Expect.Close(x, found, 1e-7);
    }

    [Fact]
    public void AnUnreadColumnAndOneOfTwoFreeCopiesAreHeld()
    {
        var random = new Random(3);
        double[][] columns = random.Table(30, 8);
        (columns[4], columns[20]) = (new double[8], columns[11]);
        var system = new NormalEquations((Plain.Transpose(columns), Draw.Repeat(1, 8)))
        {
            Diagonal = [.. Enumerable.Range(0, 30).Select(j => j is 4 or 11 or 20 ? 0.0 : 1)],
        };
        double[] b = system.Multiply(random.Uniform(30));

        system.Factor(system.Wide());
        double[] x = system.Solve(b);

        Assert.True(system.Held is [4, 11 or 20], string.Join(' ', system.Held));
        Assert.All(system.Held, j => Assert.Equal(0, x[j]));
        Expect.Close(b, system.Multiply(x), 1e-8);
    }

    [Fact]
    public void AFactorKeepsNothingOfTheOneBefore()
    {
        var random = new Random(4);
        var system = new NormalEquations((random.Table(10, 50), random.Uniform(10, 0.5, 2)));
        double[] x = random.Uniform(50);
        WideSolver solver = system.Wide();
        foreach (int free in new[] { 9, 2, 0, 5 })
        {
            system.Diagonal = [.. random.Uniform(50, 0.1, 1).Select((own, j) => j < free ? 0 : own)];
            random.Uniform(10, 0.5, 2).CopyTo(system.Weights[0].Span);

            system.Factor(solver);

            Expect.Close(x, system.Solve(system.Multiply(x)), 1e-7, $"{free} free");
        }
    }
}
