using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>One thread of a bootstrap. It solves resamples one at a time, from the current point.</summary>
internal class Refitter(Resampler resampler, Run run)
{
    private (Evaluator Twin, Solver Solver)? _last;

    public Resampler Resampler => resampler;

    protected Run Run => run;

    /// <summary>One that runs a resample in each SIMD lane, where the problem is small enough.</summary>
    public static Refitter For(Resampler resampler, Run run) =>
        Simd.Widest<Maker, Refitter?>(new(resampler, run)) ?? new(resampler, run);

    /// <summary>Writes fits until none is left, with NaN for each unknown that a resample does not settle.</summary>
    /// <param name="take">Gives the index of the next resample.</param>
    /// <param name="fits">A place for each.</param>
    public virtual void Work(Func<int> take, double[][] fits)
    {
        for (int index = take(); index < fits.Length; index = take())
        {
            fits[index] = Fit(index);
        }
    }

    /// <summary>Solves the last resample that was posed.</summary>
    public SolveResult Solve()
    {
        Evaluator twin = resampler.Twin;
        _last = _last is { } last && last.Twin == twin
            ? last
            : (twin, CountSolver.Around(new AdaptiveSolver(twin, new()), twin));
        twin.MoveTo(resampler.Start.Span);
        SolveResult result = _last.Value.Solver.Solve(in run);
        run.Cancellation.ThrowIfCancellationRequested();
        return result;
    }

    protected double[] Fit(int index)
    {
        resampler.Pose(index);
        SolveResult result = Solve();
        resampler.Twin.Spheres?.Normalise();
        double[] fit = resampler.Twin.X.Span.ToArray();
        if (result.Status != SolveStatus.Converged)
        {
            Array.Fill(fit, double.NaN);
        }
        else if (result.Rank != fit.Length)
        {
            Array.ForEach(resampler.Undetermined(), j => fit[j] = double.NaN);
        }

        return fit;
    }

    private readonly struct Maker(Resampler resampler, Run run) : ILaneFunction<Refitter?>
    {
        public Refitter? Run<TV>()
            where TV : unmanaged, ILanes<TV> =>
            resampler.InLanes<TV>() is { } model ? new LaneRefitter<TV>(resampler, run, new(model)) : null;
    }
}

/// <summary>
/// The same on the solver of batches. A resample that its lane cannot finish goes to the general solver.
/// </summary>
internal sealed class LaneRefitter<TV>(Resampler resampler, Run run, LaneMarquardt<TV> solver)
    : Refitter(resampler, run)
    where TV : unmanaged, ILanes<TV>
{
    public override void Work(Func<int> take, double[][] fits)
    {
        bool isSmooth = solver.Model.IsSmooth;
        solver.Model.Refresh();
        solver.Reset(SmallFitSolver.Tolerance(Run, isSmooth), SmallFitSolver.MostPasses(isSmooth));
        int[] indices = [.. Enumerable.Range(0, TV.Count).Select(Refill)];
        while (Array.Exists(indices, index => index < fits.Length))
        {
            Run.Cancellation.ThrowIfCancellationRequested();
            solver.Iterate();
            for (int lane = 0; lane < TV.Count; lane++)
            {
                if (Lane.Has(in solver.Ended, lane))
                {
                    fits[indices[lane]] = Read(lane) ?? Fit(indices[lane]);
                    indices[lane] = Refill(lane);
                }
            }
        }

        GC.KeepAlive(solver);

        int Refill(int lane)
        {
            int index = take();
            if (index < fits.Length)
            {
                Resampler.Pose(index, solver.Model, lane);
                solver.Start<double>(lane, Resampler.Start.Span);
            }

            return index;
        }
    }

    private double[]? Read(int lane)
    {
        double[] fit = new double[solver.Model.Unknowns];
        solver.Read<double>(lane, fit);
        return solver.HasAnswer(lane) && Lane.Get(solver.Termination.Silenced, lane) == 0 ? fit : null;
    }
}
