using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace DcDsl.Benchmarks;

/// <summary>The public ptychography frames. Those whose index ends in 5 are held out, to be predicted.</summary>
internal sealed class BloodSmear
{
    public const int Size = 512, Side = 128;

    private readonly Complex[] _pupil = Diffraction.Complexes(Floats("pupil.npy"));
    private readonly (double[] Amplitudes, (int Row, int Column) Corner)[] _fitted, _heldOut;
    private readonly double[] _amplitudes;

    public BloodSmear(int mostFrames)
    {
        var frames = Floats("amplitudes.npy").Chunk(Side * Side)
            .Zip(
                File.ReadLines(Locations.Shared("data/ptychography/corners.csv")).Skip(1)
                    .Select(line => Format.ParseAll(line.Replace(',', ' '))),
                (amplitudes, corner) => (amplitudes, ((int)corner[0], (int)corner[1])))
            .Take(mostFrames)
            .Index()
            .ToLookup(frame => frame.Index % 10 == 5, frame => frame.Item);
        (_fitted, _heldOut) = ([.. frames[false]], [.. frames[true]]);
        _amplitudes = [.. _fitted.SelectMany(frame => frame.Amplitudes)];
    }

    public Complex[] Preview() => Model(_fitted).Preview(_amplitudes);

    public Complex[] Fit(SolveOptions options) => Model(_fitted).Fit(_amplitudes, options).Signal;

    /// <summary>The median relative error of the frames that were held out.</summary>
    public double Error(Complex[] image) => Model(_heldOut).Predict(image).Chunk(Side * Side)
        .Zip(_heldOut, (predicted, frame) => TensorPrimitives.Distance<double>(predicted, frame.Amplitudes)
            / TensorPrimitives.Norm<double>(frame.Amplitudes))
        .Median();

    public void Share(Session session)
    {
        session.Share("pupil", Diffraction.Parts(_pupil));
        session.Share("amplitudes", _amplitudes);
        session.Share(
            "corners", [.. _fitted.SelectMany(frame => new double[] { frame.Corner.Row, frame.Corner.Column })]);
    }

    // Both files hold single-precision numbers after a header of one line.
    private static double[] Floats(string name)
    {
        byte[] bytes = File.ReadAllBytes(Locations.Shared($"data/ptychography/{name}"));
        float[] values = [.. MemoryMarshal.Cast<byte, float>(bytes.AsSpan(Array.IndexOf(bytes, (byte)'\n') + 1))];
        return Array.ConvertAll(values, value => (double)value);
    }

    private Ptychography Model((double[] Amplitudes, (int Row, int Column) Corner)[] frames) =>
        new(Size, Size, _pupil, Side, [.. frames.Select(frame => frame.Corner)]) { TakesAmplitudes = true };
}
