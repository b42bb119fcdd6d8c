using System.CommandLine;
using DcDsl.Cli.Phase;
using DcDsl.Cli.Solving;

namespace DcDsl.Cli.Commands;

internal sealed class PhaseCommand : ToolCommand
{
    private readonly PhaseOptions options = new();

    public PhaseCommand()
        : base(
            "phase",
            "Recover a signal or an image, up to its sign or phase, from intensities with outliers.",
            "With a real matrix, minimises loss((Ax)² − b). With a complex one, masks or a pupil, minimises\n" +
            "loss(|Ax| − √b), by default under a cap that is chosen from the data. For counts of photons,\n" +
            "--loss poisson maximises their likelihood.",
            "--matrix A.csv --measurements b.csv --loss capped:beta=1000\n" +
            "  dcdsl phase --masks M.npy --measurements b.npy --out x.npy --plot x.png\n" +
            "  dcdsl phase --pupil P.npy --corners C.csv --size 512 --measurements frames.tif --out x.npy")
    {
        options.Loss.Description = options.Loss.Description!.Replace("l1]", "l1 with a real matrix, or else a cap]");
        Define(
            options.Own,
            "Write x: complex128 to a .npy file, and otherwise one entry a line.",
            "Draw x, and what is ignored.",
            options.Tables);
    }

    protected override Option<string?>[] OtherOutputs => [options.Ignored];

    protected override string?[] Inputs(ParseResult arguments) => [.. options.Files.Select(arguments.GetValue)];

    protected override void Execute(Run run)
    {
        PenaltyChoice loss = options.Loss.Read(run.Arguments);
        options.Check(run);
        PhaseAnswer answer = Fit(run, loss);
        run.Save(
            (Out, PhaseOptions.IsNpy(run.Get(Out)) ? answer.WriteArray : answer.WriteText),
            (options.Ignored, answer.WriteIgnored),
            Drawing(run, answer.Draw));
        run.Show(answer.Result, answer.Json, answer.Screen);
    }

    private PhaseAnswer Fit(Run run, PenaltyChoice loss)
    {
        if (options.Read(run, options.Matrix)?.AsMatrix() is not { } matrix)
        {
            Instrument instrument =
                run.Get(options.Masks) is null ? Instrument.OfPupil(run, options) : Instrument.OfMasks(run, options);
            return ComplexPhase.Fit(run, options, instrument, loss);
        }

        NamedArray measured = options.Read(run, options.Measurements, isVector: true)!.AsVector(matrix, axis: 0);
        return matrix.Array.IsComplex
            ? ComplexPhase.Fit(run, options, Instrument.OfMatrix(run, options, matrix, measured), loss)
            : RealPhase.Fit(run, options, matrix, measured, loss);
    }
}
