namespace DcDsl.Differential.Cases;

/// <summary>Draws a case as any other is drawn, and adds bounds, linear constraints or both.</summary>
internal static class Constrained
{
    public const int FirstSeed = 1_000_000;

    /// <summary>A larger case is nearly always drawn again, so that a thousand optima take a few minutes.</summary>
    private const int MostUnknowns = 80, MostNonzeros = 3000;

    private const double KeptLargeShare = 0.03;

    /// <summary>A far start is about this many scales from the witness, and so outside most bounds.</summary>
    private const double Far = 10;

    public static Case Make(Draw draw)
    {
        Case made;
        do
        {
            made = Case.Unconstrained(draw);
        }
        while ((made.Start.Length > MostUnknowns || made.Features.Values.Length > MostNonzeros)
            && !draw.Chance(KeptLargeShare));

        var restriction = Restriction.From(draw, made.Recipe, made.Features.Columns);
        var frame = Frame.Around(draw, made, restriction);
        (double Low, double High)[] ends = Boxes.Make(draw, restriction, frame);
        Limit[] limits = Limits.Make(draw, restriction, frame);
        if (restriction.IsEmpty)
        {
            Contradictions.Add(draw, restriction, frame, ends, limits);
        }

        double[] lower = [.. ends.Select(end => end.Low)], upper = [.. ends.Select(end => end.High)];
        return made with
        {
            Recipe = made.Recipe with { Restriction = restriction },
            Region = new(lower, upper, limits, frame.Witness, restriction.IsEmpty),
            Start = restriction.FarStart
                ? [.. frame.Witness.Zip(frame.Scales, (value, scale) => value + (Far * scale * draw.Normal()))]
                : made.Start,
        };
    }
}
