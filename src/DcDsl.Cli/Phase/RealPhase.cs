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

        (Term term, SolveResult result) = run.Solve(solver =>
        {
            Problem problem = loss.AsLoss(new CreateReal(a, b));
            problem.Schedule = solver.Schedule;
            if (weights.Contains(0))
            {
                problem.Terms[0].SetRowWeights(weights);
            }

            return (problem.Terms[0], start is null
                ? problem.Search(x, solver.Options, solver.Token)
                : problem.Solve(x, solver.Options, solver.Token));
        });

        int[] ignored = Array.FindAll(term.IgnoredRows(x), row => weights[row] > 0);
        run.CheckIgnored(ignored.Length, b.Length);
        return new(result, [x.Length], Array.ConvertAll(x, value => new Complex(value, 0)), measured, ignored)
        {
            WriteText = stream =>
                CsvOutput.Write(stream, x.Length, [CsvColumn.OfNumbers("x", row => x[row])], header: false),
            Draw = () =>
                PhasePlot.Draw(x, term.Residuals(x), ignored, run.Trace.BestStart(result.Starts), result.Objective),
            Json = json =>
            {
                json.Add("x", x);
                json.AddRows("ignoredRows", ignored);
            },
            Screen = screen =>
            {
                screen.Table(["Entry", "x"], x.Select((value, index) => new[] { $"{index + 1}", Words.Number(value) }));
                screen.Fact("Ignored rows", Words.Rows(ignored));
            },
        };
    }

    private sealed record CreateReal(DenseMatrix Matrix, double[] Measurements) : ILossJob<Problem>
    {
        Problem ILossJob<Problem>.Run<TLoss>(TLoss loss) => new PhaseRetrieval<TLoss>(Matrix, Measurements, loss);
    }
}
