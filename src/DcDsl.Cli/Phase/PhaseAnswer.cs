using System.Numerics;
using System.Runtime.InteropServices;
using DcDsl.Cli.Arrays;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;

namespace DcDsl.Cli.Phase;

/// <summary>What a form of <c>phase</c> found, and how it is delivered.</summary>
/// <param name="Result">How the solve ended.</param>
/// <param name="Shape">That of the signal.</param>
/// <param name="Signal">x.</param>
/// <param name="Measured">The measurements.</param>
/// <param name="Ignored">Those that the loss takes for outliers.</param>
internal sealed record PhaseAnswer(
    SolveResult Result, int[] Shape, Complex[] Signal, NamedArray Measured, int[] Ignored)
{
    public required Action<Stream> WriteText { get; init; }

    public required Func<Figure> Draw { get; init; }

    public required Action<JsonOutput> Json { get; init; }

    public required Action<Screen> Screen { get; init; }

    public void WriteArray(Stream stream) =>
        NpyWriter.Write(stream, new(Shape, [.. MemoryMarshal.Cast<Complex, double>(Signal)], IsComplex: true));

    public void WriteIgnored(Stream stream)
    {
        double[] marks = new double[Measured.Count];
        Array.ForEach(Ignored, index => marks[index] = 1);
        NpyWriter.Write(stream, new(Measured.Shape, marks));
    }
}
