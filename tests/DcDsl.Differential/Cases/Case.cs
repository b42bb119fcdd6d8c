namespace DcDsl.Differential.Cases;

/// <summary>A term of any problem: a cost of the residuals Matrix·x − Offsets, with row weights.</summary>
internal sealed record Part(Cost Cost, RowMatrix Matrix, double[] Offsets, double[] Weights);

/// <summary>A convex problem with its data. A signal's features are the identity, and labels are ±1.</summary>
internal sealed record Case(Recipe Recipe, RowMatrix Features, double[] Targets, Cost Loss, double[] Start)
{
    public Cost? Penalty { get; init; }

    /// <summary>The matrix whose product with the coefficients the penalty sees.</summary>
    public RowMatrix? Stencil { get; init; }

    public double[]? Weights { get; init; }

    public Region? Region { get; init; }

    /// <summary>The pixels in one line of an image.</summary>
    public int Width { get; init; }

    /// <summary>A classifier's residual is this, less the label times the score.</summary>
    public double Margin => Loss.Kind == Kind.Hinge ? 1 : 0;

    public string Size => $"{Features.Rows}x{Features.Columns}";

    public static Case From(int seed) =>
        seed < Constrained.FirstSeed ? Unconstrained(new(seed)) : Constrained.Make(new(seed));

    public static Case Unconstrained(Draw draw)
    {
        var recipe = Recipe.From(draw);
        return recipe.IsSignal ? Signals.Make(draw, recipe) : Regressions.Make(draw, recipe);
    }

    /// <summary>The terms, with the intercept as a last column and the labels folded into the rows.</summary>
    public Part[] Parts()
    {
        (int Column, double Value)[] intercept = Recipe.Intercept ? [(Features.Columns, 1)] : [];
        var matrix = RowMatrix.From(
            Start.Length,
            Targets.Select((target, i) => Features.Row(i).Concat(intercept)
                .Select(entry => Recipe.IsClassifier ? (entry.Column, -target * entry.Value) : entry)));
        double[] offsets = Recipe.IsClassifier ? Filled(matrix.Rows, -Margin) : Targets;
        var fit = new Part(Loss, matrix, offsets, Weights ?? Filled(matrix.Rows, 1));
        if (Penalty is null || Stencil is null)
        {
            return [fit];
        }

        RowMatrix padded = Stencil with { Columns = Start.Length };
        return [fit, new(Penalty, padded, new double[padded.Rows], Filled(padded.Rows, 1))];
    }

    private static double[] Filled(int length, double value) => [.. Enumerable.Repeat(value, length)];
}
