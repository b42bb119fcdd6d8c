using System.Numerics;
using DcDsl.Cli.Commands;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Models;

namespace DcDsl.Cli.Phase;

/// <summary>A complex signal or image from what an instrument measured.</summary>
internal static class ComplexPhase
{
    // With fewer measurements than this for each complex unknown, other signals are likely to fit as well.
    private const int FewestPerUnknown = 3;

    // So many measurements take a few hundred megabytes.
    private const int FewestReleased = 1 << 20;

    public static PhaseAnswer Fit(Run run, PhaseOptions options, Instrument instrument, PenaltyChoice loss)
    {
        (PhaseModel model, NamedArray measured, int[] shape, _) = instrument;
        double[] b = measured.Reals(allowsNaN: true);
        loss.CheckFor(options.Loss.Name, b.Length, "measurements");
        if (model is not Ptychography && b.Length < (long)FewestPerUnknown * model.Operator.Inputs)
        {
            run.Terminal.Warn(
                $"{Words.Count(b.Length, "measurement")} are too few to determine " +
                $"{Words.Count(model.Operator.Inputs, "complex unknown")}. Four for each are usually needed.");
        }

        Release(b.Length);
        PhaseFit fit = run.Solve(solver => run.Get(options.Loss) is null
            ? model.Fit(b, solver.Options, solver.Token)
            : loss.AsLoss(new FitUnder(model, b, solver)));
        Release(b.Length);
        Review(run, instrument, b, fit);

        Complex[] x = fit.Signal;
        CsvColumn[] columns =
            [CsvColumn.OfNumbers("real", i => x[i].Real), CsvColumn.OfNumbers("imaginary", i => x[i].Imaginary)];
        return new(fit.Result, shape, x, measured, fit.Ignored)
        {
            WriteText = stream => CsvOutput.Write(stream, x.Length, columns),
            Draw = () => FieldPlot.Draw(instrument, fit),
            Json = json => Report(json, shape, fit),
            Screen = screen => Report(screen, shape, b.Length, fit),
        };
    }

    /// <summary>Warns of what makes a fit doubtful.</summary>
    private static void Review(Run run, Instrument instrument, double[] b, PhaseFit fit)
    {
        (PhaseModel model, int pixels) = (instrument.Model, instrument.Frame.Aggregate((x, y) => x * y));
        if (fit.WrongFrames is [_, ..] frames)
        {
            run.Terminal.Warn(
                $"{(frames.Length == 1 ? "frame" : "frames")} {SafeText.List(frames.Select(k => $"{k + 1}"))} " +
                $"(from 0: {SafeText.List(frames.Select(k => $"{k}"))}) of {b.Length / pixels} " +
                $"{(frames.Length == 1 ? "is" : "are")} wrong as a whole, by what the others show, and left out.");
        }

        run.CheckIgnored(fit.Ignored.Length, b.Length);
        if (fit.Result.Status == SolveStatus.Cancelled)
        {
            return;
        }

        double[] intensities = new double[b.Length];
        for (int i = 0; i < b.Length; i++)
        {
            bool isOut = model.BadPixels?[i % model.BadPixels.Length] == true || fit.WrongFrames.Contains(i / pixels);
            intensities[i] = isOut ? double.NaN : model.TakesAmplitudes ? b[i] * Math.Abs(b[i]) : b[i];
        }

        // The misfit of dim data is their shot noise, and the dark frames of ptychography are mostly noise too.
        if (!LightCheck.Warn(run, fit.Signal, fit.Misfit, intensities, fit.Ignored)
            && model is not Ptychography && !LightCheck.IsDim(intensities)
            && fit.Misfit > PhaseFit.DoubtfulMisfit && fit.Result.Status == SolveStatus.Converged)
        {
            run.Terminal.Warn(
                $"a typical amplitude is missed by {100 * fit.Misfit:0}%. Unless the noise is that large, this is a " +
                "wrong minimum, or the files do not fit the model. Check --amplitudes, or try more --starts.");
        }
    }

    /// <summary>Gives back what reading or solving took, or the next step would take its own on top of that.</summary>
    private static void Release(int measurements)
    {
        if (measurements >= FewestReleased)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    // An image is too long to list.
    private static void Report(JsonOutput json, int[] shape, PhaseFit fit)
    {
        json.Add("shape", shape.Select(length => (double)length));
        json.Add("misfit", fit.Misfit);
        json.Add("cap", fit.Cap ?? double.NaN);
        json.Add("ignored", fit.Ignored.Length);
        json.AddRows("wrongFrames", fit.WrongFrames);
        if (shape.Length == 1)
        {
            json.Add("real", fit.Signal.Select(entry => entry.Real));
            json.Add("imaginary", fit.Signal.Select(entry => entry.Imaginary));
            json.AddRows("ignoredRows", fit.Ignored);
        }
    }

    private static void Report(Screen screen, int[] shape, int measurements, PhaseFit fit)
    {
        if (shape.Length == 1)
        {
            screen.Table(["Entry", "Real", "Imaginary"], fit.Signal.Select((entry, index) =>
                new[] { $"{index + 1}", Words.Number(entry.Real), Words.Number(entry.Imaginary) }));
        }
        else
        {
            screen.Fact("Image", $"{shape[1]} × {shape[0]}, complex");
        }

        screen.Fact("Misfit", $"{Words.Number(fit.Misfit, digits: 3)} of a typical amplitude");
        screen.Fact(
            "Ignored",
            $"{fit.Ignored.Length:N0} of {Words.Count(measurements, "measurement")}" +
            (fit.Cap is { } cap ? $", past a cap of {Words.Number(cap, digits: 3)}" : ""));
        if (fit.WrongFrames.Length > 0)
        {
            screen.Fact("Wrong frames", Words.Rows(fit.WrongFrames));
        }
    }

    private sealed record FitUnder(PhaseModel Model, double[] Measurements, Solver Solver) : ILossJob<PhaseFit>
    {
        PhaseFit ILossJob<PhaseFit>.Run<TLoss>(TLoss loss) =>
            Model.Fit(Measurements, loss, Solver.Options, Solver.Token);
    }
}
