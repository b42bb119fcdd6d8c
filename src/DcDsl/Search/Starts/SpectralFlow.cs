using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// Reweighted amplitude flow, by Polak–Ribière conjugate gradients on |Ax| − √b. Amplitudes draw a start in from
/// further away than intensities do, and a step takes two products and no factor. Far rows count less and less, and so
/// do rows whose sign may be wrong.
/// </summary>
/// <param name="Gains">The factor on each row's squared error.</param>
/// <param name="InverseSquares">The preconditioner: 1 over each column's squared norm.</param>
/// <param name="MeanIntensity">That of a row, times its gain.</param>
internal readonly record struct SpectralFlow(Column Gains, Column InverseSquares, double MeanIntensity)
{
    private const int MostSteps = 100;

    // It ends at errors of this share of the amplitudes, which the solver takes for an exact fit, or once so many steps
    // have not cut their squares to a share.
    private const double Exact = 2e-13;
    private const int Patience = 8;
    private const double Falling = 0.9;

    // Errors under this share are in the right valley. There a slow fall means correlated columns, which the solver's
    // factor undoes, so the steps must gain far more.
    private const double Near = 0.05;
    private const double FallingNear = 0.02;

    // A row's weight is halved where its squared error is this many typical ones, or its error this many times |Ax|.
    private const double HalvingRatio = 20;
    private const double DoubtfulRatio = 2;

    /// <summary>Moves X, and returns the typical error that is left, as a share of the amplitudes.</summary>
    [MethodImpl(Compile.HotLoop)]
    public double Run(Evaluator sum, Term term, Column intensities)
    {
        (Team team, RowMap map, int rows) = (sum.Team, term.Map, term.Rows);
        Column u = term.State.Slopes, amplitudes = term.Sweep.Residuals, weights = term.State.Multipliers;
        Column work = term.Sweep.Adjoint, direction = sum.Direction, pull = sum.Gradient, last = sum.Scratch;
        map.Magnitudes(sum.X, u);
        for (int i = 0; i < rows; i++)
        {
            double error = (amplitudes[i] = Math.Sqrt(intensities[i])) - Math.Abs(u[i]);
            work[i] = Gains[i] * error * error;
        }

        double typical = OrderStatistics.TypicalSize(work, Gains, (2 * OrderStatistics.FewSamples) + 1);
        double lowest = typical, before = double.PositiveInfinity, length = 0;
        team.Clear(direction);
        team.Clear(last);
        team.Clear(work);
        for (int step = 0, idle = 0; step < MostSteps && idle < Patience && !Checkpoint.IsCancelled; step++)
        {
            Totals sums = team.Run(new WeightLoop(Gains, amplitudes, u, length, typical, weights, work), rows);
            typical = sums.A / sums.B;
            double falling = typical < Near * Near * MeanIntensity ? FallingNear : Falling;
            (lowest, idle) = typical < falling * lowest ? (typical, 0) : (lowest, idle + 1);
            if (!(typical > Exact * Exact * MeanIntensity))
            {
                break;
            }

            team.Clear(pull);
            map.AddTranspose(work, pull);
            double overlap = team.Dot(pull, last);
            team.Multiply(1, InverseSquares, pull, last);
            double square = team.Dot(pull, last);
            team.Add(last, Math.Max((square - overlap) / before, 0), direction, direction);
            map.Image(direction, work);
            length = team.Dot(direction, pull) / team.Dot(weights, work, work);
            if (!double.IsFinite(length))
            {
                break;
            }

            before = square;
            team.Add(sum.X, length, direction, sum.X);
            if (map is ComplexMap)
            {
                map.Magnitudes(sum.X, u);
                length = 0;
            }
        }

        return Math.Sqrt(typical / MeanIntensity);
    }

    /// <summary>
    /// Moves u along the image that the pulls hold. Then writes each row's weight and pull, and sums what gives the
    /// next typical squared error.
    /// </summary>
    private readonly struct WeightLoop(
        Column gains, Column amplitudes, Column u, double length, double typical, Column weights, Column pulls) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV far = TV.Broadcast(1 / (HalvingRatio * typical)), doubt = TV.Broadcast(1 / DoubtfulRatio);
            TV one = TV.Broadcast(1), tiny = TV.Broadcast(Simd.Tiny), step = TV.Broadcast(length);
            TV squares = default, total = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV field = TV.MultiplyAdd(step, pulls.Load<TV>(i), u.Load<TV>(i));
                TV size = TV.Abs(field) + tiny, gain = gains.Load<TV>(i);
                TV error = TV.CopySign(amplitudes.Load<TV>(i), field) - field, square = gain * error * error;
                TV share = TV.Less(default, gain)
                    & (size / (TV.MultiplyAdd(far, square, one) * TV.MultiplyAdd(doubt, TV.Abs(error), size)));
                u.Store(i, field);
                weights.Store(i, share * gain);
                pulls.Store(i, share * gain * error);
                squares = TV.MultiplyAdd(share * share, square, squares);
                total = TV.MultiplyAdd(share, share, total);
            }

            return new(TV.Sum(squares), TV.Sum(total));
        }
    }
}
