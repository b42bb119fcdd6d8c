using System.Numerics;
using DcDsl.Cli.Arrays;
using DcDsl.Cli.Commands;
using DcDsl.Cli.Output;
using DcDsl.Models;

namespace DcDsl.Cli.Phase;

/// <summary>A complex model and its measurements, from files whose shapes fit each other.</summary>
/// <param name="Model">With the user's settings.</param>
/// <param name="Measured">The measurements, with their shape as it was read.</param>
/// <param name="Signal">The shape of x.</param>
/// <param name="Frame">That of one frame.</param>
internal sealed record Instrument(PhaseModel Model, NamedArray Measured, int[] Signal, int[] Frame)
{
    /// <summary>The most pixels in the object of ptychography, which then takes about 10 GB.</summary>
    private const int MostObjectPixels = 4096 * 4096;

    /// <summary>In ptychography, the frame whose window is nearest the centre: a plain picture of the object.</summary>
    public int? CentralFrame { get; private init; }

    public static Instrument OfMatrix(Run run, PhaseOptions options, NamedArray matrix, NamedArray measured)
    {
        (int rows, int columns) = (matrix.Shape[0], matrix.Shape[1]);
        Settings settings = Settings.Read(run, options, measured, [columns], [rows]);
        var model = new ComplexPhaseRetrieval(new ComplexMatrix(rows, columns, matrix.Complexes()));
        return new(settings.Of(model), measured, [columns], [rows]);
    }

    public static Instrument OfMasks(Run run, PhaseOptions options)
    {
        NamedArray masks = options.Read(run, options.Masks)!;
        int[] frame = masks.Shape is [_, _] or [_, _, _] ? masks.Shape[1..] : throw new InputException(
            $"{masks.HasShape}, but must have the shape (masks, height, width), or (masks, length) for a signal.");
        NamedArray measured = options.Read(run, options.Measurements)!;
        if (!measured.Fits(masks.Shape))
        {
            throw new InputException($"{measured.HasShape}, but {masks.HasShape}. They must be the same.");
        }

        Settings settings = Settings.Read(run, options, measured, frame, frame);
        Complex[] entries = masks.Complexes();
        int pixels = entries.Length / masks.Shape[0];
        int hidden = Enumerable.Range(0, pixels).Count(pixel =>
            entries[pixel] == 0 && Enumerable.Range(0, masks.Shape[0]).All(k => entries[(k * pixels) + pixel] == 0));
        if (hidden > 0)
        {
            run.Terminal.Warn($"every mask is 0 at {Words.Count(hidden, "pixel")}, of which nothing is measured.");
        }

        return new(settings.Of(new CodedDiffraction(frame[^1], pixels / frame[^1], entries)), measured, frame, frame);
    }

    public static Instrument OfPupil(Run run, PhaseOptions options)
    {
        int[] size = ObjectShape(run.Get(options.Size)!);
        NamedArray pupil = options.Read(run, options.Pupil)!.AsMatrix();
        int[] frame = pupil.Shape;
        NamedArray table = options.Read(run, options.Corners)!;
        (int Row, int Column)[] corners = Corners(table, size, frame);
        NamedArray measured = options.Read(run, options.Measurements)!;
        if (!measured.Fits([corners.Length, .. frame]))
        {
            throw new InputException(
                $"{measured.HasShape}, but {table.Name} has {Words.Count(corners.Length, "corner")} and " +
                $"{pupil.HasShape}, which need {NumberArray.Describe([corners.Length, .. frame])}.");
        }

        Settings settings = Settings.Read(run, options, measured, size, frame);
        Complex[] entries = pupil.Complexes();
        if (!entries.AsSpan().ContainsAnyExcept(Complex.Zero))
        {
            throw new InputException($"{pupil.Name} is 0 everywhere, and so lets no light through.");
        }

        return new(settings.Of(new Ptychography(size[1], size[0], entries, frame[1], corners)), measured, size, frame)
        {
            CentralFrame = corners.Index().MinBy(corner => double.Hypot(
                (2 * corner.Item.Row) + frame[0] - size[0], (2 * corner.Item.Column) + frame[1] - size[1])).Index,
        };
    }

    private static int[] ObjectShape(double[] sides) =>
        sides.Length > 2 || !Array.TrueForAll(sides, side => side >= 1 && double.IsInteger(side))
            ? throw new InputException("--size must be a whole number of pixels, or two: height,width.")
            : sides[0] * sides[^1] <= MostObjectPixels ? [(int)sides[0], (int)sides[^1]]
            : throw new InputException($"--size is past the limit of {MostObjectPixels:N0} pixels.");

    private static (int Row, int Column)[] Corners(NamedArray table, int[] size, int[] frame)
    {
        int Named(string start) =>
            Array.FindIndex(table.Columns, name => name.Trim().StartsWith(start, StringComparison.OrdinalIgnoreCase));
        (int row, int column) = (Named("row"), Named("col")) is ( >= 0, >= 0) and var named ? named
            : table.Shape is [_, 2] ? (0, 1)
            : throw new InputException($"{table.HasShape}, but must have two columns: row and column.");
        (int, int)[] corners = new (int, int)[table.Shape[0]];
        foreach ((int k, double[] line) in table.Reals().Chunk(table.Shape[1]).Index())
        {
            (double top, double left) = (line[row], line[column]);
            string corner = $"{table.Name}: corner {k + 1} is at row {Words.Number(top)}, column {Words.Number(left)}";
            corners[k] = !double.IsInteger(top) || !double.IsInteger(left)
                ? throw new InputException($"{corner}, but must be at whole pixels.")
                : top >= 0 && left >= 0 && top + frame[0] <= size[0] && left + frame[1] <= size[1]
                    ? ((int)top, (int)left)
                    : throw new InputException(
                        $"{corner}, where a window of the shape {NumberArray.Describe(frame)} does not fit a " +
                        $"spectrum of the shape {NumberArray.Describe(size)}.");
        }

        return corners;
    }

    /// <summary>What the three models have in common.</summary>
    private sealed record Settings(Run Run, PhaseOptions Options, bool[]? Bad, Complex[]? Start)
    {
        public static Settings Read(Run run, PhaseOptions options, NamedArray measured, int[] signal, int[] frame) =>
            new(run, options, options.ReadBad(run, measured, frame), options.Read(run, options.Start) switch
            {
                null => null,
                { Columns: ["real", "imaginary"] } parts when parts.Shape[0] == signal.Aggregate((a, b) => a * b) =>
                    (parts with { Array = new(signal, parts.Array.Values, IsComplex: true) }).Complexes(),
                var start => start.Fits(signal) ? start.Complexes() : throw new InputException(
                    $"{start.HasShape}, but x has the shape {NumberArray.Describe(signal)}."),
            });

        public PhaseModel Of(PhaseModel model)
        {
            (model.BadPixels, model.Start, model.Schedule) = (Bad, Start, Run.Schedule);
            (model.TakesAmplitudes, model.Smoothness) = (Run.Get(Options.Amplitudes), Run.Get(Options.Smoothness) ?? 0);
            return model;
        }
    }
}
