namespace DcDsl.Differential.Cases;

/// <summary>Draws linear constraints that a witness meets.</summary>
internal static class Limits
{
    private const double Infinity = double.PositiveInfinity;

    private const int MostEqualities = 5, MostInequalities = 20;

    /// <summary>The entries of a short row, which are neighbours.</summary>
    private const int LongestShortRow = 4;

    public static Limit[] Make(Draw draw, Restriction restriction, Frame frame)
    {
        int p = frame.Coefficients;
        var stencil = RowMatrix.Differences(p, restriction.Order);
        return restriction.Form switch
        {
            Form.None => [],
            Form.Rising or Form.Convex => [Limit.OnEveryRow(stencil, 0, Infinity)],
            Form.Falling or Form.Concave => [Limit.OnEveryRow(stencil, -Infinity, 0)],
            Form.Simplex =>
            [
                Limit.OnEveryRow(stencil, 0, Infinity),
                Limit.OnEveryRow(
                    RowMatrix.From(p, [Enumerable.Range(0, p).Select(j => (j, 1.0))]), frame.Total, frame.Total),
            ],
            Form.Mixed => [Rows(draw.Of(Form.Floors, Form.Ceilings, Form.Ranges)), Rows(Form.Equalities)],
            _ => [Rows(restriction.Form)],
        };

        Limit Rows(Form form) => Flawed(draw, restriction.Flaw, General(draw, restriction, form, frame));
    }

    /// <summary>The limit with one more row: a multiple of one that it has, with a side and a weight.</summary>
    public static Limit WithCopy(Limit limit, int row, double factor, double side, double weight = 1)
    {
        RowMatrix matrix = limit.Matrix;
        IEnumerable<(int, double)> copy = matrix.Row(row).Select(entry => (entry.Column, factor * entry.Value));
        return limit with
        {
            Matrix = RowMatrix.From(matrix.Columns, Enumerable.Range(0, matrix.Rows).Select(matrix.Row).Append(copy)),
            Sides = [.. limit.Sides, side],
            Weights = [.. limit.Weights, weight],
        };
    }

    private static Limit General(Draw draw, Restriction restriction, Form form, Frame frame)
    {
        int p = frame.Coefficients;
        int most = form == Form.Equalities ? Math.Clamp(p / 3, 1, MostEqualities) : Math.Min(2 * p, MostInequalities);
        bool whole = draw.Chance(0.4), scaled = restriction.Flaw == Flaw.BadlyScaled;

        // One term's ranges share their ends, so its rows share a size.
        double width = scaled ? draw.Decade(-6, 6) : 1;
        List<(int Column, double Value)[]> rows = [];
        List<double> sides = [];
        for (int count = draw.Between(1, most); count > 0; count--)
        {
            (int Column, double Value)[] row = Row(draw, restriction.Storage == Storage.Sparse, whole, frame);
            double size = Math.Sqrt(row.Select(entry => entry.Value * frame.Scales[entry.Column]).Sum(v => v * v));
            double factor = form == Form.Ranges ? width / size : scaled ? draw.Decade(-6, 6) : 1;
            row = [.. row.Select(entry => (entry.Column, factor * entry.Value))];
            double slack = factor * size * form switch
            {
                Form.Floors => draw.Of(0.01, 0.1, 1),
                Form.Ceilings => -draw.Of(0.01, 0.1, 1),
                Form.Ranges => 0.4 * (draw.Uniform() - 0.5),
                _ => 0,
            };
            rows.Add(row);
            sides.Add(row.Sum(entry => entry.Value * frame.Witness[entry.Column]) - slack);
        }

        (double low, double high) = form switch
        {
            Form.Floors => (0, Infinity),
            Form.Ceilings => (-Infinity, 0),
            Form.Ranges => (-0.25 * width, 0.25 * width),
            _ => (0.0, 0.0),
        };
        return Limit.OnEveryRow(RowMatrix.From(p, rows), low, high) with { Sides = [.. sides] };
    }

    /// <summary>Small whole numbers, as in a budget, or entries under which all unknowns matter alike.</summary>
    private static (int Column, double Value)[] Row(Draw draw, bool isShort, bool whole, Frame frame)
    {
        int p = frame.Coefficients, length = isShort ? draw.Between(2, Math.Min(p, LongestShortRow)) : p;
        return
        [
            .. Enumerable.Range(draw.Between(0, p - length), length)
                .Select(j => (j, whole ? draw.Of(1.0, 1, -1, 2) : draw.Normal() / frame.Scales[j])),
        ];
    }

    private static Limit Flawed(Draw draw, Flaw flaw, Limit limit)
    {
        int rows = limit.Matrix.Rows;
        for (int count = flaw is Flaw.Duplicated or Flaw.SwitchedOff ? draw.Between(1, 3) : 0; count > 0; count--)
        {
            // Powers of two keep a copy exact, and a range cannot be scaled apart from its ends.
            int row = draw.Between(0, rows - 1);
            double factor = limit.High is > 0 and < Infinity ? draw.Of(1, -1) : draw.Of(1, 1, 2, 1024);
            limit = flaw == Flaw.Duplicated
                ? WithCopy(limit, row, factor, factor * limit.Sides[row])
                : WithCopy(limit, row, -1, limit.Sides[row] + draw.Normal(), weight: 0);
        }

        return limit;
    }
}
