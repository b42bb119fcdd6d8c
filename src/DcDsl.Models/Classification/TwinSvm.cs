using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>
/// A twin support vector machine. Each class gets a plane that minimises near(own rows)/n₁ + far(1 + other rows)/n₂ +
/// Ridge·‖w‖²/2 on standardised columns. Capped losses stop a mislabelled row from pulling on the planes.
/// </summary>
public sealed class TwinSvm
{
    private readonly Labels _classes;
    private readonly double[] _factors;
    private readonly Class _positive;
    private readonly Class _negative;

    /// <summary>A classifier of the rows. The labels are any two values, of which the larger is positive.</summary>
    public TwinSvm(Matrix features, double[] labels)
    {
        ArgumentNullException.ThrowIfNull(features);
        Require.Length(labels, features.Rows, "row");
        Require.Finite(labels);
        _classes = Labels.Of(labels, nameof(labels));
        _factors = Features.StandardizingFactors(features, rowWeights: null);
        (_positive, _negative) = (Select(_classes.Positive), Select(_classes.Negative));

        Class Select(double label)
        {
            int[] rows = [.. Enumerable.Range(0, labels.Length).Where(row => labels[row] == label)];
            return new Class(rows, features.SelectRows(rows).ScaleColumns(_factors));
        }
    }

    /// <summary>The weight of ‖w‖²/2. The default is 0.1.</summary>
    public double Ridge { get; init => field = Require.NonNegative(value, nameof(Ridge)); } = 0.1;

    /// <summary>The method. The default is the adaptive one.</summary>
    public Schedule Schedule { get; init; } = new AdaptiveSchedule();

    /// <summary>Fits with capped L1 and the capped hinge. Both caps are 1, the margin between the classes.</summary>
    public TwinSvmFit Fit(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Fit(new CappedL1(beta: 1), new CappedHinge(beta: 1), options, cancellationToken);

    /// <summary>Fits with the given losses; <c>L1</c> and <c>Hinge</c> are the uncapped form.</summary>
    public TwinSvmFit Fit<TNear, TFar>(
        TNear near, TFar far, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TNear : struct, IPenalty<TNear>
        where TFar : struct, IPenalty<TFar>
    {
        var first = FitPlane(_positive, _negative);
        var second = FitPlane(_negative, _positive);
        int[] ignored = [.. first.Ignored.Intersect(second.Ignored).Order()];
        return new TwinSvmFit(_classes, first.Plane, second.Plane, ignored, first.Result.Beside(second.Result));

        (TwinPlane Plane, int[] Ignored, SolveResult Result) FitPlane(Class own, Class other)
        {
            // The least-squares plane is unique and never flat, so it starts a capped loss on the right side.
            double[] x = new double[_factors.Length + 1];
            SolveResult start = Create(own, other, new Squared(), new Squared()).Solve(x, options, cancellationToken);
            TwinPlaneProblem<TNear, TFar> problem = Create(own, other, near, far);
            SolveResult result = problem.Solve(x, options, cancellationToken).After(start);

            double[] w = x[..^1];
            var plane = new TwinPlane([.. w.Zip(_factors, (a, b) => a * b)], x[^1], TensorPrimitives.Norm<double>(w));
            return (plane, [.. own.Ignored(problem.NearTerm, x), .. other.Ignored(problem.FarTerm, x)], result);
        }
    }

    private TwinPlaneProblem<TNear, TFar> Create<TNear, TFar>(Class own, Class other, TNear near, TFar far)
        where TNear : struct, IPenalty<TNear>
        where TFar : struct, IPenalty<TFar>
    {
        var problem = new TwinPlaneProblem<TNear, TFar>(own.Features, other.Features, near, far);
        problem.Schedule = Schedule;
        problem.NearTerm.Weight = 1.0 / own.Rows.Length;
        problem.FarTerm.Weight = 1.0 / other.Rows.Length;
        problem.RidgeTerm.Weight = Ridge;
        return problem;
    }

    private sealed record Class(int[] Rows, Matrix Features)
    {
        public IEnumerable<int> Ignored(Term term, double[] x) => term.IgnoredRows(x).Select(row => Rows[row]);
    }
}
