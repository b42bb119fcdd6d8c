namespace DcDsl.Tests.Support;

/// <summary>The published iteration with no short cuts.</summary>
internal static class LiteralMethod
{
    private const int Iterations = 4;

    /// <summary>Checks that a problem takes the same steps as the literal method does on a surrogate(x, μ).</summary>
    public static void Compare(
        Problem problem, double[] start, Func<double[], double, (double Value, double[] Gradient)> surrogate)
    {
        List<SolveProgress> seen = [];
        double[] actual = [.. start], x = start;
        problem.Schedule = new PowerSchedule(alpha: 2, initialSmoothing: 0.9);
        problem.Backtracking = new Backtracking(initialStep: 3, shrink: 0.4, sufficientDecrease: 0.1);
        SolveResult result = problem.Solve(actual, new() { MaxIterations = Iterations, Observer = seen.Add });

        long evaluations = 1;
        for (int k = 1; k <= Iterations; k++, evaluations += 2)
        {
            double mu = 0.9 / Math.Sqrt(k), step = 3;
            (double value, double[] gradient) = surrogate(x, mu);
            double squares = Plain.Dot(gradient, gradient);
            if (Math.Sqrt(squares) < 1e-3)
            {
                Assert.Equal((SolveStatus.Converged, k - 1), (result.Status, result.Iterations));
                break;
            }

            while (!(surrogate(Plain.Add(x, -step, gradient), mu).Value <= value - (0.1 * step * squares)))
            {
                (step, evaluations) = (step * 0.4, evaluations + 1);
            }

            SolveProgress progress = seen[k - 1];
            Expect.Close(
                [k, mu, value, Math.Sqrt(squares), step],
                [progress.Iteration, progress.Smoothing, progress.Surrogate, progress.GradientNorm, progress.StepSize],
                1e-7,
                $"iteration {k}");
            x = Plain.Add(x, -step, gradient);
        }

        Expect.Close(x, actual, 1e-7, "x");
        Assert.Equal(evaluations, result.Evaluations);
        Expect.Close(problem.Objective(actual), result.Objective);
    }
}
