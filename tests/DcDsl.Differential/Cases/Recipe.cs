namespace DcDsl.Differential.Cases;

internal enum Shape { Tall, Square, Wide, Thousands, Trend, Image }

internal enum Storage { Dense, Sparse, Operator, Stencil }

internal enum Strength { Slight, Medium, Heavy }

/// <summary>What makes the data awkward.</summary>
internal enum Quirk
{
    Plain, Powers, Years, Offsets, NearCopies, Copies, Dummies, Units, Wild, Weights, ExactFit, Ties,
}

/// <summary>The kind of problem that a seed stands for, before any data is drawn.</summary>
internal sealed record Recipe(
    Shape Shape, Storage Storage, Quirk Quirk, Kind Loss, Kind? Penalty, int Order, Strength Strength)
{
    public bool Intercept { get; init; }

    /// <summary>Whether rows have weights, which can come on top of any other quirk.</summary>
    public bool Weighted { get; init; }

    public bool RandomStart { get; init; }

    public Restriction? Restriction { get; init; }

    public bool IsSignal => Shape is Shape.Trend or Shape.Image;

    public bool IsClassifier => Loss is Kind.Hinge or Kind.Logistic;

    public static Recipe From(Draw draw)
    {
        // The costly shapes are rare, so that thousands of seeds take minutes.
        Shape shape = draw.ByShare(
            (Shape.Tall, 40), (Shape.Square, 15), (Shape.Wide, 20), (Shape.Thousands, 4), (Shape.Trend, 15),
            (Shape.Image, 6));
        Recipe recipe = shape is Shape.Trend or Shape.Image ? ForSignal(draw, shape) : ForMatrix(draw, shape);
        return recipe with
        {
            Weighted = recipe.Quirk == Quirk.Weights || draw.Chance(0.08),
            RandomStart = draw.Chance(0.15),
        };
    }

    public override string ToString()
    {
        string penalty = Penalty is null ? "" : $"+{Penalty}{(Order > 0 ? $"(D{Order})" : "")} {Strength}";
        return $"{Loss}{penalty} {Shape} {Storage} {Quirk}{(Intercept ? " intercept" : "")}"
            + $"{(Weighted ? " weighted" : "")}{(RandomStart ? " random-start" : "")}"
            + (Restriction is null ? "" : $" | {Restriction}");
    }

    private static Recipe ForMatrix(Draw draw, Shape shape)
    {
        Kind loss = draw.ByShare(
            (Kind.Squared, 3), (Kind.L1, 3), (Kind.Huber, 2), (Kind.Hinge, 2), (Kind.Logistic, 2),
            (Kind.LargestL1, 2), (Kind.SortedL1, 1), (Kind.GroupNorm, 1));
        (Kind? penalty, int order) = draw.ByShare<(Kind?, int)>(
            ((null, 0), shape == Shape.Tall ? 5 : 1), ((Kind.L1, 0), 4), ((Kind.Squared, 0), 2),
            ((Kind.GroupNorm, 0), 2), ((Kind.LargestL1, 0), 1), ((Kind.SortedL1, 0), 1), ((Kind.L1, 1), 1));
        if (loss == Kind.Logistic && shape != Shape.Tall)
        {
            // With so few rows the classes are separable, and only a penalty gives a minimiser.
            penalty ??= Kind.L1;
        }

        // The oracle cannot orthonormalise thousands of sparse columns, so these are never nearly dependent.
        Quirk quirk = shape == Shape.Thousands
            ? draw.Of(Quirk.Plain, Quirk.Dummies, Quirk.Dummies, Quirk.Units, Quirk.Weights, Quirk.ExactFit, Quirk.Ties)
            : draw.Of(Enum.GetValues<Quirk>());
        Storage storage = shape == Shape.Thousands
            ? draw.ByShare((Storage.Sparse, 5), (Storage.Operator, 1))
            : draw.ByShare((Storage.Dense, 2), (Storage.Sparse, 1), (Storage.Operator, 1));
        return new(shape, storage, quirk, loss, penalty, order, draw.Of(Enum.GetValues<Strength>()))
        {
            Intercept = draw.Chance(0.7),
        };
    }

    private static Recipe ForSignal(Draw draw, Shape shape)
    {
        bool image = shape == Shape.Image;
        Kind loss = image
            ? draw.ByShare((Kind.Squared, 3), (Kind.L1, 2), (Kind.Huber, 1))
            : draw.ByShare(
                (Kind.Squared, 6), (Kind.L1, 6), (Kind.Huber, 3), (Kind.LargestL1, 1), (Kind.SortedL1, 1),
                (Kind.GroupNorm, 1));
        Kind penalty = image
            ? draw.ByShare((Kind.L1, 3), (Kind.GroupNorm, 3), (Kind.Squared, 1))
            : draw.ByShare(
                (Kind.L1, 8), (Kind.Squared, 2), (Kind.GroupNorm, 1), (Kind.LargestL1, 1), (Kind.SortedL1, 1));
        return new(
            shape,
            draw.ByShare((Storage.Stencil, 2), (Storage.Sparse, 1)),
            draw.Of(Quirk.Plain, Quirk.Offsets, Quirk.Units, Quirk.Wild, Quirk.Weights, Quirk.ExactFit, Quirk.Ties),
            loss,
            penalty,
            image ? 1 : draw.Between(1, 3),
            draw.Of(Enum.GetValues<Strength>()));
    }
}
