namespace DcDsl.Differential.Cases;

/// <summary>Draws trends and small images.</summary>
internal static class Signals
{
    /// <summary>How often a signal has a thousand values or more.</summary>
    private const double LargeShare = 0.12;

    public static Case Make(Draw draw, Recipe recipe)
    {
        bool image = recipe.Shape == Shape.Image, large = draw.Chance(LargeShare);
        int width = image ? Side() : large ? draw.Between(1000, 2000) : draw.Between(12, 200);
        int height = image ? Side() : 1, n = width * height;
        double[] clean = image ? Blocks(draw, width, height) : Spline(draw, n, recipe.Order);
        double unit = recipe.Quirk == Quirk.Units ? draw.Decade(-6, 6) : 1;
        double level = recipe.Quirk == Quirk.Offsets ? draw.Decade(3, 9) : 0;
        double[] values = [.. Observations.Of(draw, recipe.Quirk, clean).Select(value => level + (unit * value))];
        double[] start = [.. values.Select(_ => recipe.RandomStart ? unit * draw.Normal() : 0)];

        RowMatrix stencil = image ? RowMatrix.Grid(width, height) : RowMatrix.Differences(n, recipe.Order);
        var loss = Cost.From(draw, recipe.Loss, n, unit);
        var penalty = Cost.From(draw, recipe.Penalty!.Value, stencil.Rows, unit);
        if (image && penalty.Kind == Kind.GroupNorm)
        {
            penalty = penalty with { Size = 2, Strided = true };
        }

        double pull = Factor(draw, recipe, width) * loss.TypicalSlope(n, unit);
        double lambda = pull / penalty.TypicalSlope(stencil.Rows, unit);
        return new(recipe, RowMatrix.Differences(n, 0), values, loss, start)
        {
            Penalty = penalty with { Lambda = lambda },
            Stencil = stencil,
            Weights = recipe.Weighted ? Observations.Weights(draw, n, recipe.Order) : null,
            Width = width,
        };

        int Side() => large ? draw.Between(32, 48) : draw.Between(5, 20);
    }

    /// <summary>A penalty smooths over about λ^(1/order) points, and a heavy one over much of the signal.</summary>
    private static double Factor(Draw draw, Recipe recipe, int length)
    {
        double span = length * draw.Of(0.05, 0.2, 1);
        return recipe.Strength switch
        {
            Strength.Slight => draw.Decade(-4, -2),
            Strength.Medium => draw.Of(0.1, 0.3, 1, 3) * recipe.Order,
            _ => Enumerable.Repeat(Math.Max(2, span), recipe.Order).Aggregate((a, b) => a * b),
        };
    }

    /// <summary>A piecewise polynomial whose differences of the given order are 0 but at a few knots.</summary>
    private static double[] Spline(Draw draw, int length, int order)
    {
        double[] values = new double[length];
        for (int knots = draw.Between(2, 6); knots > 0; knots--)
        {
            values[draw.Between(0, length - 2)] = draw.Normal();
        }

        for (int pass = 0; pass < order; pass++)
        {
            for (int i = 1; i < length; i++)
            {
                values[i] += values[i - 1];
            }
        }

        double largest = values.Max(Math.Abs);
        return [.. values.Select(value => 2 * value / largest)];
    }

    /// <summary>Overlapping rectangles on a grey ground.</summary>
    private static double[] Blocks(Draw draw, int width, int height)
    {
        double[] pixels = [.. Enumerable.Repeat(0.2, width * height)];
        for (int blocks = draw.Between(1, 4); blocks > 0; blocks--)
        {
            int left = draw.Between(1, width - 2), top = draw.Between(0, height - 2);
            int across = draw.Between(2, width - left), bottom = draw.Between(top + 2, height);
            double shade = 0.4 + draw.Uniform();
            for (int line = top; line < bottom; line++)
            {
                pixels.AsSpan((line * width) + left, across).Fill(shade);
            }
        }

        return pixels;
    }
}
