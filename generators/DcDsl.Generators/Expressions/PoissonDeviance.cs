namespace DcDsl.Generators.Expressions;

/// <summary>
/// The residual whose half square is the Poisson deviance of a count, for generated and stated curves.
/// </summary>
internal sealed class PoissonDeviance(Graph graph)
{
    // Nearer to the count than this share, the deviance cancels, and its series up to this power takes over.
    private const double SeriesReach = 0.01;
    private const int LastPower = 8;

    // A mean below 0 at a count of 0 costs so many times its size, which keeps it at 0: an exact penalty.
    private const double NegativeMeanCost = 1000;

    /// <summary>
    /// ±√(2·(m − y − y·log(m/y))), which is smooth where the mean m passes the count y. A count of 0 costs its mean,
    /// whose root is infinitely steep at 0, so it gets √(2·(m + 1)) and the runtime takes the 1 off the objective.
    /// </summary>
    /// <param name="mean">m.</param>
    /// <param name="y">The count.</param>
    /// <param name="isGuarded">
    /// Whether a negative mean has a cost, which it needs unless a constraint rules it out.
    /// </param>
    /// <param name="isMiss">Whether to give m − y instead.</param>
    public Node Residual(Node mean, Node y, Node isGuarded, Node isMiss)
    {
        Node zero = graph.Constant(0), one = graph.Constant(1), isZero = graph.Make(Op.Equal, y, zero);
        Node count = graph.Choose(isZero, one, y), share = Divide(mean, count), excess = graph.Subtract(share, one);
        Node below = graph.Choose(isGuarded, graph.Constant(-NegativeMeanCost), one);
        Node gain = graph.Choose(graph.Make(Op.Less, mean, zero), below, one);
        Node half = graph.Choose(
            isZero, graph.Add(graph.Multiply(gain, mean), one), graph.Multiply(count, Ratio(share, excess)));
        Node root = graph.Make(Op.Sqrt, graph.Add(half, half));
        Node residual = graph.Multiply(graph.Choose(isZero, one, excess), root);
        Node slope = Divide(graph.Choose(isZero, gain, one), graph.Multiply(graph.Choose(isZero, one, share), root));
        return graph.WithSlope(
            graph.Choose(isMiss, graph.Subtract(mean, y), residual), mean, graph.Choose(isMiss, one, slope));
    }

    /// <summary>(e − log(1 + e))/e².</summary>
    private Node Ratio(Node share, Node excess)
    {
        Node series = graph.Constant(1.0 / LastPower);
        for (int power = LastPower - 1; power >= 2; power--)
        {
            series = graph.Subtract(graph.Constant(1.0 / power), graph.Multiply(excess, series));
        }

        Node whole = Divide(graph.Subtract(excess, graph.Make(Op.Log, share)), graph.Multiply(excess, excess));
        Node isNear = graph.Make(Op.Less, graph.Make(Op.Abs, excess), graph.Constant(SeriesReach));
        return graph.Choose(isNear, series, whole);
    }

    private Node Divide(Node left, Node right) => graph.Make(Op.Divide, left, right);
}
