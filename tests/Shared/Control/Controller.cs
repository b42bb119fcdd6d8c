namespace DcDsl.Control;

[DcProblem]
internal sealed partial class Pushes
{
    [LinearMap, Squared]
    static double Track(double moved, double shortfall) => moved - shortfall;

    [IdentityMap, Squared(Lambda = Controller.Effort)]
    static double Spend(double push) => push;

    [LinearMap, Between(-Controller.TopSpeed, Controller.TopSpeed)]
    static double Limit(double gained, double speed) => speed + gained;
}

/// <summary>The manual's model-predictive controller, and a run with a switching goal and disturbances.</summary>
internal sealed class Controller
{
    public const double Effort = 0.01, TopSpeed = 0.5, Tick = 0.1;

    private readonly DenseMatrix _moves, _gains;
    private readonly double[] _shortfalls, _speeds;

    public Controller(int horizon)
    {
        (Moves, Gains) = (new double[horizon * horizon], new double[horizon * horizon]);
        for (int k = 0; k < horizon; k++)
        {
            for (int j = 0; j <= k; j++)
            {
                (Moves[(k * horizon) + j], Gains[(k * horizon) + j]) = (Tick * Tick * (k - j + 0.5), Tick);
            }
        }

        (_shortfalls, _speeds, Plan) = (new double[horizon], new double[horizon], new double[horizon]);
        (_moves, _gains) = (new(horizon, horizon, Moves), new(horizon, horizon, Gains));
        Problem = new(_moves, _shortfalls, _gains, _speeds);
        Problem.SetBounds([.. Plan.Select(_ => -1.0)], [.. Plan.Select(_ => 1.0)]);
    }

    /// <summary>What each push adds to each later position, by rows.</summary>
    public double[] Moves { get; }

    /// <summary>The same for the speeds.</summary>
    public double[] Gains { get; }

    public Pushes Problem { get; }

    public double[] Plan { get; }

    /// <summary>Plans from the last plan, for a cart that is so far short of its goal.</summary>
    public SolveResult Step(double distance, double speed, SolveOptions? options = null)
    {
        for (int k = 0; k < Plan.Length; k++)
        {
            (_shortfalls[k], _speeds[k]) = (distance - (speed * Tick * (k + 1)), speed);
        }

        Problem.SetData(_moves, _shortfalls, _gains, _speeds);
        return Problem.Solve(Plan, options);
    }

    /// <summary>Closes the loop. Gives each step's state and result while <see cref="Plan"/> is its answer.</summary>
    public IEnumerable<(double Distance, double Speed, SolveResult Result)> Drive(int steps)
    {
        (double position, double speed) = (0, 0);
        for (int k = 0; k < steps; k++)
        {
            double distance = (k / 70 % 2 == 0 ? 2 : 0) - position;
            yield return (distance, speed, Step(distance, speed));
            position += Tick * (speed + (Tick * Plan[0] / 2));
            speed += (Tick * Plan[0]) + (0.001 * Math.Sin((double)k * k));
        }
    }
}
