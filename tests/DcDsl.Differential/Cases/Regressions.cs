namespace DcDsl.Differential.Cases;

/// <summary>Draws regressions and classifiers on a matrix.</summary>
internal static class Regressions
{
    public static Case Make(Draw draw, Recipe recipe)
    {
        (RowMatrix features, double[] scores) = Designs.Make(draw, recipe);
        double unit = recipe.Quirk == Quirk.Units && !recipe.IsClassifier ? draw.Decade(-6, 6) : 1;
        double level = recipe.Intercept && !recipe.IsClassifier ? draw.Of(0, 1, 3, 100) : 0;
        double[] targets = [.. Observations.Of(draw, recipe.Quirk, scores).Select(value => unit * (level + value))];
        int mirrored = recipe.IsClassifier ? Math.Min(features.Rows, RowsToMirror(recipe, features.Columns)) : 0;
        if (recipe.IsClassifier)
        {
            double[] labels = [.. targets.Select(value => value > 0 ? 1.0 : -1)];
            targets = [.. labels.Take(mirrored).Select(label => -label), .. labels];
            features = RowMatrix.From(
                features.Columns,
                Enumerable.Range(0, mirrored).Concat(Enumerable.Range(0, features.Rows)).Select(features.Row));
        }

        var loss = Cost.From(draw, recipe.Loss, features.Rows, unit);
        var made = new Case(recipe, features, targets, loss, Start(draw, recipe, features, unit))
        {
            Weights = recipe.Weighted ? Observations.Weights(draw, features.Rows, Math.Max(2, 2 * mirrored)) : null,
        };
        return recipe.Penalty is Kind kind ? Penalise(draw, made, kind, unit) : made;
    }

    /// <summary>
    /// A logistic fit has a minimiser if rows that span its unpenalised directions appear under both labels. One row
    /// holds the intercept, and a few more hold the constant that differences do not see.
    /// </summary>
    private static int RowsToMirror(Recipe recipe, int columns) => recipe switch
    {
        { Loss: Kind.Logistic, Penalty: null } => (2 * columns) + 6,
        { Loss: Kind.Logistic, Order: > 0 } => 5,
        _ => 1,
    };

    /// <summary>Scales λ by the pull of the loss on a middling column, so that a heavy one zeroes most.</summary>
    private static Case Penalise(Draw draw, Case made, Kind kind, double unit)
    {
        int rows = made.Features.Rows;
        var stencil = RowMatrix.Differences(made.Features.Columns, made.Recipe.Order);
        double[] norms = [.. made.Features.ByColumn().Select(column => Spread(column, rows)).Where(s => s > 0).Order()];
        double norm = norms[(norms.Length - 1) / 2], coefficient = unit * Math.Sqrt(rows) / norm;
        double factor = made.Recipe.Strength switch
        {
            Strength.Slight => draw.Decade(-6, -3),
            Strength.Medium => draw.Of(0.03, 0.1, 0.3),
            _ => draw.Of(1, 3, 30),
        };
        var penalty = Cost.From(draw, kind, stencil.Rows, coefficient);
        double pull = factor * norm * made.Loss.TypicalSlope(rows, unit);
        double lambda = pull / penalty.TypicalSlope(stencil.Rows, coefficient);
        return made with { Penalty = penalty with { Lambda = lambda }, Stencil = stencil };
    }

    /// <summary>The norm of a column less its mean, from its nonzeros.</summary>
    public static double Spread(IEnumerable<double> nonzeros, int rows)
    {
        double mean = nonzeros.Sum(value => value) / rows;
        double ofZeros = (rows - nonzeros.Count()) * mean * mean;
        return Math.Sqrt(nonzeros.Sum(value => (value - mean) * (value - mean)) + ofZeros);
    }

    /// <summary>Zeros, or a point at which no column adds much more than the size of the targets.</summary>
    private static double[] Start(Draw draw, Recipe recipe, RowMatrix features, double unit)
    {
        ILookup<int, double> columns = features.ByColumn();
        return [.. Enumerable.Range(0, features.Columns + (recipe.Intercept ? 1 : 0)).Select(Entry)];

        double Entry(int j) =>
            recipe.RandomStart ? unit * draw.Normal() / columns[j].DefaultIfEmpty(1).Max(Math.Abs) : 0;
    }
}
