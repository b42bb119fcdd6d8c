using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Tests;

/// <summary>The verdict on made-up answers to: minimise |x − (3, 3)|² / 2, with x₀ ≤ 1 and x₀ + x₁ ≤ 2.</summary>
public class ConstrainedVerdictTests
{
    [Theory]
    [InlineData(1, 1, "None")]
    [InlineData(1, 1 + 1e-9, "None")]
    [InlineData(1, 1 + 1e-7, "FalselyConverged, Violated")]
    [InlineData(1 + 1e-15, 1, "FalselyConverged, OutOfBounds")]
    [InlineData(1, 0.999, "FalselyConverged")]
    public void AnAnswerMustBeFeasibleAndOptimal(double first, double second, string expected) =>
        Assert.Equal(expected, Judge(SolveStatus.Converged, [first, second], new(4, 0)));

    [Theory]
    [InlineData(SolveStatus.Infeasible, "None")]
    [InlineData(SolveStatus.Stalled, "NotConverged")]
    [InlineData(SolveStatus.Converged, "FalselyConverged")]
    public void AnImpossibleProblemMustEndAsInfeasible(SolveStatus status, string expected) =>
        Assert.Equal(expected, Judge(status, [1, 1], Reference.Infeasible));

    private static string Judge(SolveStatus status, double[] x, Reference reference)
    {
        var recipe = new Recipe(Shape.Square, Storage.Dense, Quirk.Plain, Kind.Squared, null, 0, Strength.Slight);
        var sum = Limit.OnEveryRow(RowMatrix.From(2, [[(0, 1), (1, 1)]]), double.NegativeInfinity, 2);
        var made = new Case(recipe, RowMatrix.Differences(2, 0), [3, 3], new(Kind.Squared), [0, 0])
        {
            Region = new([0, 0], [1, 9], [sum], [0.5, 0.5], IsEmpty: false),
        };
        return $"{new Verdict(0, made, new Attempt(new() { Status = status }, x, 0), reference).Findings}";
    }
}
