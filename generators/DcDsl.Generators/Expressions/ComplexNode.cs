namespace DcDsl.Generators.Expressions;

/// <summary>A complex value as two real nodes. A part that is the constant 0 costs no operations.</summary>
internal readonly record struct ComplexNode(Graph Graph, Node Real, Node Imaginary)
{
    public Node Group => Graph.Make(Op.Group, Real, Imaginary);

    /// <summary>At 0 it has the slope of the positive real axis. With none, a fit of |z| could not leave 0.</summary>
    public Node Magnitude => Graph.Choose(Graph.Make(Op.Equal, Length, Zero), Real, Length);

    // The angle has no slope at the origin, and gets 0.
    public Node Phase => Graph.Choose(IsZero, Zero, Graph.Make(Op.Atan2, Imaginary, Real));

    public ComplexNode Conjugate => this with { Imaginary = Minus(Zero, Imaginary) };

    private Node Length => Graph.Make(Op.Hypot, Real, Imaginary);

    private Node Zero => Graph.Constant(0);

    private Node IsZero => EqualTo(Of(0));

    private ComplexNode TimesI => new(Graph, Minus(Zero, Imaginary), Real);

    public static ComplexNode operator +(ComplexNode a, ComplexNode b) =>
        new(a.Graph, a.Plus(a.Real, b.Real), a.Plus(a.Imaginary, b.Imaginary));

    public static ComplexNode operator -(ComplexNode a, ComplexNode b) =>
        new(a.Graph, a.Minus(a.Real, b.Real), a.Minus(a.Imaginary, b.Imaginary));

    public static ComplexNode operator -(ComplexNode a) => a.Of(0) - a;

    public static ComplexNode operator *(ComplexNode a, ComplexNode b) => new(
        a.Graph,
        a.Minus(a.Times(a.Real, b.Real), a.Times(a.Imaginary, b.Imaginary)),
        a.Plus(a.Times(a.Imaginary, b.Real), a.Times(a.Real, b.Imaginary)));

    /// <summary>Smith's method, which divides through by the larger part of b and so squares nothing.</summary>
    public static ComplexNode operator /(ComplexNode a, ComplexNode b)
    {
        Graph graph = a.Graph;
        if (b.Imaginary.Is(0) || b.Real.Is(0))
        {
            return b.Imaginary.Is(0) ? a.Over(b.Real) : (-a.TimesI).Over(b.Imaginary);
        }

        Node isUpright = graph.Make(Op.Less, graph.Make(Op.Abs, b.Real), graph.Make(Op.Abs, b.Imaginary));
        (a, b) = (Choose(isUpright, a.TimesI, a), Choose(isUpright, b.TimesI, b));
        Node ratio = graph.Make(Op.Divide, b.Imaginary, b.Real);
        return (a * new ComplexNode(graph, graph.Constant(1), graph.Negate(ratio)))
            .Over(graph.Add(b.Real, graph.Multiply(b.Imaginary, ratio)));
    }

    public static ComplexNode Polar(Graph graph, Node magnitude, Node phase) => new(
        graph,
        graph.Multiply(magnitude, graph.Make(Op.Cos, phase)),
        graph.Multiply(magnitude, graph.Make(Op.Sin, phase)));

    public ComplexNode Of(double value) => new(Graph, Graph.Constant(value), Zero);

    public Node EqualTo(ComplexNode other) =>
        Graph.Make(Op.And, Graph.Make(Op.Equal, Real, other.Real), Graph.Make(Op.Equal, Imaginary, other.Imaginary));

    public ComplexNode Exp() => Polar(Graph, Real.Is(0) ? Graph.Constant(1) : Graph.Make(Op.Exp, Real), Imaginary);

    public ComplexNode Log() => new(Graph, Graph.Make(Op.Log, Length), Phase);

    /// <summary>The larger part comes from a sum that cannot cancel, and the other from their product.</summary>
    public ComplexNode Sqrt()
    {
        // A choice keeps the slope that an absolute value would lose on the axes.
        Node isLeft = Graph.Make(Op.Less, Real, Zero), isBelow = Graph.Make(Op.Less, Imaginary, Zero);
        Node half = Graph.Constant(0.5), width = Graph.Choose(isLeft, Graph.Negate(Real), Real);
        Node larger = Graph.Make(Op.Sqrt, Plus(Times(half, Length), Times(half, width)));
        Node other = Quotient(Times(half, Imaginary), larger);
        ComplexNode left = new(Graph, other, larger);
        return Choose(IsZero, Of(0), Choose(isLeft, Choose(isBelow, -left, left), new(Graph, larger, other)));
    }

    public ComplexNode Pow(ComplexNode power)
    {
        double count = Math.Abs(power.Real.Value);
        if (power.Real.IsConstant && power.Imaginary.Is(0) && count <= Graph.LargestExpandedPower && count % 1 == 0)
        {
            ComplexNode product = Enumerable.Repeat(this, (int)count).Aggregate(Of(1), (a, b) => a * b);
            return power.Real.Value < 0 ? Choose(IsZero, Of(0), Of(1) / product) : product;
        }

        return Choose(IsZero, Choose(power.IsZero, Of(1), Of(0)), (power * Log()).Exp());
    }

    public ComplexNode Sinh() => Turned(Graph.Make(Op.Sinh, Real), Graph.Make(Op.Cosh, Real));

    public ComplexNode Cosh() => Turned(Graph.Make(Op.Cosh, Real), Graph.Make(Op.Sinh, Real));

    /// <summary>sinh over cosh, with both divided by the cosh of the real part, which would overflow.</summary>
    public ComplexNode Tanh() =>
        Turned(Graph.Make(Op.Tanh, Real), Graph.Constant(1)) / Turned(Graph.Constant(1), Graph.Make(Op.Tanh, Real));

    public ComplexNode Sin() => -TimesI.Sinh().TimesI;

    public ComplexNode Cos() => TimesI.Cosh();

    public ComplexNode Tan() => -TimesI.Tanh().TimesI;

    private static ComplexNode Choose(Node condition, ComplexNode a, ComplexNode b) =>
        new(a.Graph, a.Graph.Choose(condition, a.Real, b.Real), a.Graph.Choose(condition, a.Imaginary, b.Imaginary));

    private ComplexNode Turned(Node withCosine, Node withSine) => new(
        Graph, Times(withCosine, Graph.Make(Op.Cos, Imaginary)), Times(withSine, Graph.Make(Op.Sin, Imaginary)));

    private ComplexNode Over(Node divisor) => new(Graph, Quotient(Real, divisor), Quotient(Imaginary, divisor));

    private Node Quotient(Node a, Node b) => a.Is(0) ? a : Graph.Make(Op.Divide, a, b);

    private Node Plus(Node a, Node b) => a.Is(0) ? b : b.Is(0) ? a : Graph.Add(a, b);

    private Node Minus(Node a, Node b) => b.Is(0) ? a : a.Is(0) ? Graph.Negate(b) : Graph.Subtract(a, b);

    private Node Times(Node a, Node b) => a.Is(0) || b.Is(0) ? Zero : Graph.Multiply(a, b);
}
