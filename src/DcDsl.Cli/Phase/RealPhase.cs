using System.Numerics;
using DcDsl.Cli.Commands;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Models;

namespace DcDsl.Cli.Phase;

/// <summary>A real signal from the intensities that a real matrix gives.</summary>
internal static class RealPhase
{
    public static PhaseAnswer Fit(
        Run run, PhaseOptions options, NamedArray matrix, NamedArray measured, PenaltyChoice loss)
    {
        if (run.Get(options.Smoothness) > 0)
        {
            throw new InputException($"--smoothness is for a complex x, but {matrix.Name} is real.");
        }

        var a = new DenseMatrix(matrix.Shape[0], matrix.Shape[1], matrix.Reals());
        bool[]? bad = options.ReadBad(run, measured, [a.Rows]);
        double[] given = measured.Reals(allowsNaN: true);
        double[] weights = [.. given.Select((value, row) => double.IsNaN(value) || bad?[row] == true ? 0.0 : 1)];
        double[] b = [.. given.Zip(weights, (value, weight) =>
            weight == 0 ? 0 : run.Get(options.Amplitudes) ? value * value : value)];
        double[]? start = options.Read(run, options.Start, isVector: true)?.AsVector(matrix, axis: 1).Reals();
        double[] x = start ?? new double[a.Columns];
        loss.CheckFor(options.Loss.Name, (long)weights.Sum(), "measurements");
        if (!weights.Contains(1))
        {
            throw new InputException($"All {b.Length} measurements are missing or bad.");
        }

        (Term term, SolveResult result) = run.Solve(solver => loss is PenaltyChoice<Poisson> counts
            ? FitCounts(solver, counts.Lambda)
            : Minimise(solver, loss.AsLoss(new CreateReal(a, b)), searches: start is null));

        int[] ignored = Array.FindAll(term.IgnoredRows(x), row => weights[row] > 0);
        run.CheckIgnored(ignored.Length, b.Length);
        Complex[] signal = Array.ConvertAll(x, value => new Complex(value, 0));
        double[] intensities = [.. b.Zip(weights, (value, weight) => weight > 0 ? value : double.NaN)];
        RealMisses misses = new(a, x, intensities);
        int[] outliers = ignored is [] ? misses.Outliers() : ignored;
        if (result.Status != SolveStatus.Cancelled)
        {
            LightCheck.Warn(run, signal, misses.Misfit, intensities, ignored);
        }

        return new(result, [x.Length], signal, measured, ignored)
        {
            WriteText = stream =>
                CsvOutput.Write(stream, x.Length, [CsvColumn.OfNumbers("x", row => x[row])], header: false),
            Draw = () => PhasePlot.Draw(
                x, misses.Residuals, outliers, ignored is [], run.Trace.BestStart(result.Starts), result.Objective),
            Json = json =>
            {
                json.Add("x", x);
                json.AddRows("ignoredRows", ignored);
                json.AddRows("outlierRows", outliers);
            },
            Screen = screen =>
            {
                screen.Table(["Entry", "x"], x.Select((value, index) => new[] { $"{index + 1}", Words.Number(value) }));
                screen.Fact("Ignored rows", Words.Rows(ignored));
                if (ignored is [] && outliers is not [])
                {
                    screen.Fact("Outliers", Words.Rows(outliers));
                }
            },
        };

        (Term, SolveResult) Minimise(Solver solver, Problem problem, bool searches)
        {
            problem.Schedule = solver.Schedule;
            if (weights.Contains(0))
            {
                problem.Terms[0].SetRowWeights(weights);
            }

            return (problem.Terms[0], searches
                ? problem.Search(x, solver.Options, solver.Token)
                : problem.Solve(x, solver.Options, solver.Token));
        }

        // No step can change the sign of a field whose count is above 0, so a fit of the amplitudes chooses them.
        (Term, SolveResult) FitCounts(Solver solver, double lambda)
        {
            double[] amplitudes = Array.ConvertAll(b, count => Math.Sqrt(Math.Max(count, 0)));
            double[] parts = [.. matrix.Reals().Chunk(a.Columns).SelectMany(row => row.Concat(new double[a.Columns]))];
            DenseMatrix fields = new(2 * a.Rows, a.Columns, parts);
            if (start is null)
            {
                Solver unseen = solver with { Options = solver.Options with { Observer = null } };
                Minimise(unseen, new AmplitudeProblem<Squared>(fields, amplitudes, new()), searches: true);
            }

            PhotonProblem problem = new(fields, amplitudes);
            problem.Terms[0].Weight = lambda;
            return Minimise(solver, problem, searches: false);
        }
    }

    private sealed record CreateReal(DenseMatrix Matrix, double[] Measurements) : ILossJob<Problem>
    {
        Problem ILossJob<Problem>.Run<TLoss>(TLoss loss) => new PhaseRetrieval<TLoss>(Matrix, Measurements, loss);
    }
}
