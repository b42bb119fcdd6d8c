using DcDsl.Tests.Adaptive;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Constraints;

public class ConstrainedErrorTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void AnUnknownOnItsBoundHasNoErrorAndTheOthersThoseOfTheFitWithoutIt()
    {
        (double[][] rows, double[] y) = new Simulation(1).Regression(40, 3);
        var bounded = new LinearFit<Squared>(new DenseMatrix(rows), y, new());
        bounded.SetBounds([-99, -99, 7, -99], [99, 99, 99, 99]);
        var without = new LinearFit<Squared>(
            new DenseMatrix([.. rows.Select(row => row[..2])]), Fill(40, i => y[i] - (7 * rows[i][2])), new());

        double[] errors = ErrorsOf(bounded), expected = ErrorsOf(without);

        Assert.True(double.IsNaN(errors[2]));
        Expect.Close(expected, [errors[0], errors[1], errors[3]], 1e-8);
    }

    [Fact]
    public void InactiveBoundsLeaveTheSandwichOfACurveAsItIs()
    {
        var simulation = new Simulation(2);
        double[] t = Fill(30, i => i / 10.0), y = Fill(30, i => Math.Exp(0.7 * t[i]) + simulation.Normal());
        var problem = new Growth<Huber>(t, y, new());
        double[] x = [0.5];
        Converge(problem, x);
        double free = problem.StandardErrors(x)[0];

        problem.SetBounds([x[0] - 1e-4], [x[0] + 1e-4]);

        Assert.Equal(free, problem.StandardErrors(x)[0], 1e-9 * free);
    }

    [Theory]
    [InlineData(-50, NoErrorReason.Constrained)]
    [InlineData(50, NoErrorReason.None)]
    public void ATightConstraintThatTiesUnknownsWithholdsEveryError(double limit, NoErrorReason reason)
    {
        (double[][] rows, double[] y) = new Simulation(3).Regression(40, 3);
        var problem = new Restricted<Squared, AtMost>(
            new DenseMatrix(rows), y, new DenseMatrix(1, 3, [1, 1, 0]), [limit], new(), new(0));
        double[] x = new double[3];
        Converge(problem, x);

        Assert.Equal([reason, reason, reason], problem.EstimateUncertainty(x, null, Token).Reasons);
    }

    private static double[] ErrorsOf(Problem problem)
    {
        double[] x = new double[problem.Unknowns];
        Converge(problem, x);
        return problem.StandardErrors(x);
    }
}
