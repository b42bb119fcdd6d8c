using DcDsl;

namespace Blocks;

/// <summary>The highest rate of one series.</summary>
internal record struct Peak(double Rate);

/// <summary>The concentration that gives half of it.</summary>
internal record struct Midpoint(double Concentration);

/// <summary>Michaelis–Menten curves, each with a peak of its own, that share their midpoint.</summary>
[DcProblem]
internal sealed partial class Kinetics
{
    [BlockMap, Squared]
    private static double Fit(Peak peak, Midpoint midpoint, double concentration, double rate) =>
        (peak.Rate * concentration / (midpoint.Concentration + concentration)) - rate;
}
