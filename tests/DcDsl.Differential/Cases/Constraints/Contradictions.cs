namespace DcDsl.Differential.Cases;

/// <summary>Makes a region empty, by a margin as large as the terms of its rows.</summary>
internal static class Contradictions
{
    /// <summary>Changes the bounds or the first limit in place.</summary>
    public static void Add(
        Draw draw, Restriction restriction, Frame frame, (double Low, double High)[] ends, Limit[] limits)
    {
        int p = frame.Coefficients;
        if (restriction.Form == Form.Simplex)
        {
            ends.AsSpan(0, p).Fill((0, frame.Total / (2 * p)));
        }
        else if (restriction.Order > 0)
        {
            // The ends and the middle are fixed in the opposite shape.
            foreach (int j in (int[])[0, p / 2, p - 1])
            {
                double height = Math.Abs(frame.Witness[0]) + frame.Scales[0];
                double value = frame.Witness[0] - (height * Frame.Profile(draw, restriction.Form, j, p));
                ends[j] = (value, value);
            }
        }
        else
        {
            limits[0] = OutOfReach(draw, frame, ends, limits[0]);
        }
    }

    /// <summary>Sets the first row against a copy of itself, or against a box on its unknowns.</summary>
    private static Limit OutOfReach(Draw draw, Frame frame, (double Low, double High)[] ends, Limit limit)
    {
        (int Column, double Value)[] row = [.. limit.Matrix.Row(0)];
        double size = row.Sum(
            entry => Math.Abs(entry.Value) * (Math.Abs(frame.Witness[entry.Column]) + frame.Scales[entry.Column]));
        double shift = (double.IsFinite(limit.Low) ? 3 : -3) * size;
        if (draw.Chance(0.5))
        {
            return Limits.WithCopy(limit, 0, -1, shift - limit.Sides[0]);
        }

        foreach ((int j, _) in row)
        {
            ends[j] = (frame.Witness[j] - frame.Scales[j], frame.Witness[j] + frame.Scales[j]);
        }

        return limit with { Sides = [limit.Sides[0] + shift, .. limit.Sides[1..]] };
    }
}
