using System.CommandLine;
using DcDsl.Cli.Commands;
using DcDsl.Cli.Solving;

namespace DcDsl.Cli.Phase;

/// <summary>The options of <c>phase</c>, and which of them go together.</summary>
internal sealed class PhaseOptions
{
    public Option<string?> Matrix { get; } =
        Make.Text("--matrix", "FILE", "A, real or complex, with a row for each measurement.");

    public Option<string?> Masks { get; } =
        Make.Text("--masks", "FILE", "For coded diffraction: M, of the shape (masks, height, width).");

    public Option<string?> Pupil { get; } =
        Make.Text("--pupil", "FILE", "For Fourier ptychography: P, with the shape of a frame.");

    public Option<string?> Corners { get; } = Make.Text(
        "--corners", "FILE", "With --pupil: the row and column, from 0, where each frame's window begins.");

    public Option<double[]?> Size { get; } =
        Make.Numbers("--size", "N", "With --pupil: the side of the object, or its height,width.");

    public Option<string?> Measurements { get; } =
        Make.Text("--measurements", "FILE", "b, the measured intensities: a table, .npy or TIFF.", required: true);

    public Option<bool> Amplitudes { get; } = Make.Flag("--amplitudes", "The measurements are |Ax|, not its square.");

    public Option<string?> BadPixels { get; } = Make.Text(
        "--bad-pixels", "FILE", "Not 0 for what to leave out, in the shape of one frame or of the measurements.");

    public Option<double?> Smoothness { get; } = Make.Number(
        "--smoothness", "L", "Adds L/2·Σ|xᵢ − xⱼ|² over the neighbours of a complex x. [default: 0]", allowsZero: true);

    public PenaltyOption Loss { get; } =
        new("--loss", "The loss", fallback: "l1", [.. PenaltySyntax.General, "poisson"]);

    public Option<string?> Start { get; } =
        Make.Text("--start", "FILE", "The x to start from. [default: search for one]");

    public Option<string?> Ignored { get; } = Make.Text(
        "--ignored", "FILE", "Write a .npy file in the shape of the measurements, with 1 for each that is ignored.");

    public TableOptions Tables { get; } = new();

    public Option[] Own =>
        [Matrix, Masks, Pupil, Corners, Size, Measurements, Amplitudes, BadPixels, Smoothness, Loss, Start];

    public Option<string?>[] Files => [Matrix, Masks, Pupil, Corners, Measurements, BadPixels, Start];

    /// <summary>Refuses all but the three forms.</summary>
    public void Check(Run run)
    {
        if (new[] { Matrix, Masks, Pupil }.Count(option => run.Get(option) is not null) != 1)
        {
            throw new InputException("Give one of --matrix, --masks and --pupil.");
        }

        bool hasPupil = run.Get(Pupil) is not null;
        if ((run.Get(Corners) is not null, run.Get(Size) is [_, ..]) != (hasPupil, hasPupil))
        {
            throw new InputException("--pupil, --corners and --size go together.");
        }

        if (run.Get(Ignored) is { } path && path != "-" && !IsNpy(path))
        {
            throw new InputException($"--ignored: {path} must end in .npy.");
        }
    }

    /// <summary>The file that an option names, if it is given.</summary>
    public NamedArray? Read(Run run, Option<string?> option, bool isVector = false) => run.Get(option) is { } path
        ? NamedArray.Read(run.Terminal, path, Tables.Read(run.Arguments) with { ExpectsOneColumn = isVector })
        : null;

    /// <summary>The marks of bad pixels, for one frame or for all the measurements.</summary>
    public bool[]? ReadBad(Run run, NamedArray measured, int[] frame) =>
        Read(run, BadPixels, isVector: frame.Length == 1) is not { } bad ? null
        : bad.Fits(frame) || bad.Fits(measured.Shape) ? Array.ConvertAll(bad.Reals(), mark => mark != 0)
        : throw new InputException(
            $"{bad.HasShape}, but {measured.HasShape}. It must have that shape" +
            (measured.Fits(frame) ? "." : ", or that of one frame."));

    public static bool IsNpy(string? path) => path?.EndsWith(".npy", StringComparison.OrdinalIgnoreCase) == true;
}
