namespace DcDsl.Models;

/// <summary>Sets the two terms that give a trend's first and second differences their sign.</summary>
internal readonly record struct ShapeTerms(TrendShape Shape, int Points)
{
    /// <summary>A second difference that is not needed would widen the band of the factor.</summary>
    public int BendOrder => Bends ? 2 : 1;

    private Between Direction => Sign(TrendShape.Rising, TrendShape.Falling);

    private Between Bend => Sign(TrendShape.Convex, TrendShape.Concave);

    // Two points have no second difference.
    private bool Bends => !IsFree(Bend) && Points > 2;

    /// <summary>Sets the last two terms of a problem, and returns it.</summary>
    public Problem ApplyTo(Problem problem)
    {
        (var direction, var bend) = ((Term<Between>)problem.Terms[2], (Term<Between>)problem.Terms[3]);
        (direction.Penalty, direction.Weight) = (Direction, IsFree(Direction) ? 0 : 1);
        (bend.Penalty, bend.Weight) = (Bend, Bends ? 1 : 0);
        return problem;
    }

    private static bool IsFree(Between sign) => sign.Low < 0 && sign.High > 0;

    private Between Sign(TrendShape positive, TrendShape negative) => new(
        Shape.HasFlag(positive) ? 0 : double.NegativeInfinity, Shape.HasFlag(negative) ? 0 : double.PositiveInfinity);
}
