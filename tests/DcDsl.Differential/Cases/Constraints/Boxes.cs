namespace DcDsl.Differential.Cases;

/// <summary>Draws bounds around a witness.</summary>
internal static class Boxes
{
    private const double Infinity = double.PositiveInfinity;

    private const int MostFixed = 4;

    public static (double Low, double High)[] Make(Draw draw, Restriction restriction, Frame frame)
    {
        int p = frame.Coefficients;
        double[] witness = frame.Witness;
        double margin = frame.Scales[..p].Min() * draw.Of(0.05, 0.3, 1);
        (double, double) common = (witness[..p].Min() - margin, witness[..p].Max() + margin);
        (double Low, double High)[] ends =
            [.. witness.Select((_, j) => Ends(j < p ? restriction.Bounding : Level(), j))];
        for (int count = restriction.FixesSome ? draw.Between(1, Math.Min(MostFixed, p / 3)) : 0; count > 0; count--)
        {
            int j = draw.Between(0, p - 1);
            ends[j] = (witness[j], witness[j]);
        }

        return ends;

        Bounding Level() => restriction.BoundsIntercept ? Bounding.Boxes : Bounding.None;

        (double, double) Ends(Bounding bounding, int j) => bounding switch
        {
            Bounding.Nonnegative => (0, Infinity),
            Bounding.UnitBox => (0, 1),
            Bounding.CommonBox => common,
            Bounding.Boxes => (witness[j] - Reach(j), witness[j] + Reach(j)),
            Bounding.OneSided when draw.Chance(0.7) =>
                draw.Chance(0.5) ? (witness[j] - Reach(j), Infinity) : (-Infinity, witness[j] + Reach(j)),
            _ => (-Infinity, Infinity),
        };

        double Reach(int j) => frame.Scales[j] * draw.Of(0.05, 0.3, 1, 3, 100);
    }
}
