using System.Numerics;

namespace DcDsl.Models;

/// <summary>The unknowns are the signal itself.</summary>
/// <param name="readings">The measurements.</param>
/// <param name="map">What they are the magnitudes of.</param>
/// <param name="width">The entries in a row of the signal.</param>
/// <param name="smoothness">The weight of its squared differences.</param>
/// <param name="start">The user's start, if any.</param>
internal sealed class DirectStatement(
    Readings readings, ComplexOperator map, int width, double smoothness, Complex[]? start) : Statement(readings)
{
    public override Complex[]? Start { get; } = start is null ? null : [.. start];

    private Differences Roughness => new(width, map.Inputs / width, Math.Sqrt(smoothness));

    protected override Problem DeclareCounts() => smoothness == 0
        ? new PhotonProblem(map, Readings.Amplitudes)
        : new SmoothedPhotonProblem(map, Readings.Amplitudes, Roughness);

    protected override Problem Declare<TLoss>(TLoss loss) => smoothness == 0
        ? new AmplitudeProblem<TLoss>(map, Readings.Amplitudes, loss)
        : new SmoothedAmplitudeProblem<TLoss>(map, Readings.Amplitudes, Roughness, loss);
}
