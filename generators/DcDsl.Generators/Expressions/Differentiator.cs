namespace DcDsl.Generators.Expressions;

/// <summary>
/// Forward-mode symbolic differentiation. A conditional picks between finished derivatives, so the branch that is not
/// taken cannot spoil the result. Null stands for a derivative that is zero everywhere.
/// </summary>
/// <param name="graph">Owns the nodes.</param>
/// <param name="oneSided">Whether the slope of |x| at 0 is ±1, by the sign of the zero, rather than 0.</param>
internal sealed class Differentiator(Graph graph, bool oneSided = false)
{
    private const double TwoOverRootPi = 1.1283791670955126;

    // Here both forms of the slope of erfcx have about ten digits.
    private const double ErfcxAsymptote = 500;

    private readonly Dictionary<Node, Node?> _tangents = [];

    // What the last value needs, kept for its derivative by the next variable.
    private List<Node> _order = [];

    private Node Zero => graph.Constant(0);

    private Node One => graph.Constant(1);

    public Node Derivative(Node value, Node variable)
    {
        _tangents.Clear();
        _order = _order.Count > 0 && _order[_order.Count - 1] == value ? _order : Node.InOrder([value]);
        foreach (Node node in _order)
        {
            bool depends = node.Type == Node.Number && node.Operands.Any(operand => _tangents[operand] is not null);
            _tangents[node] = node == variable ? One : depends ? Tangent(node) : null;
        }

        return _tangents[value] ?? Zero;
    }

    private Node? Tangent(Node f)
    {
        if (graph.SlopeOf(f) is var (argument, stated))
        {
            return Times(stated, _tangents[argument]);
        }

        if (graph.AsPower(f) is var (root, exponent))
        {
            Node slope =
                graph.Multiply(graph.Constant(exponent), graph.Make(Op.Pow, root, graph.Constant(exponent - 1)));
            return exponent < 0 ? Flattening(slope, _tangents[root]) : Times(slope, _tangents[root]);
        }

        Node a = f[0], b = f[f.Operands.Count - 1];
        Node? da = _tangents[a], db = _tangents[b];
        return f.Op switch
        {
            Op.Add => Plus(da, db),
            Op.Subtract => Plus(da, Minus(db)),
            Op.Negate => Minus(da),
            Op.Multiply when a == b => Times(graph.Add(a, a), da),
            Op.Multiply => Plus(Times(b, da), Times(a, db)),
            Op.Divide =>
                Plus(Times(graph.Reciprocal(b), da), Minus(Flattening(graph.Multiply(f, graph.Reciprocal(b)), db))),
            Op.Choose => Pick(a, _tangents[f[1]], db),
            Op.Min => Pick(graph.Make(Op.Less, a, b), da, db),
            Op.Max => Pick(graph.Make(Op.Less, b, a), da, db),
            Op.Abs => Times(oneSided ? UnitSign(a) : graph.Make(Op.Sign, a), da),
            Op.CopySign => Times(graph.Multiply(UnitSign(a), UnitSign(b)), da),
            Op.Sqrt => Steep(graph.Make(Op.Divide, graph.Constant(0.5), f), da),
            Op.Exp => Flattening(f, da),
            Op.ExpM1 => Flattening(graph.Make(Op.Exp, a), da),
            Op.Log => Times(graph.Reciprocal(a), da),
            Op.LogP1 => Times(graph.Reciprocal(graph.Add(One, a)), da),
            Op.Pow => Plus(PowerOfBase(f, da), PowerOfExponent(f, db)),
            Op.Sin => Times(graph.Make(Op.Cos, a), da),
            Op.Cos => Minus(Times(graph.Make(Op.Sin, a), da)),
            Op.Tan => Times(graph.Add(One, Square(f)), da),
            Op.Atan => Flattening(graph.Reciprocal(graph.Add(One, Square(a))), da),
            Op.Atan2 =>
                Times(graph.Reciprocal(graph.Add(Square(a), Square(b))), Plus(Times(b, da), Minus(Times(a, db)))),
            Op.Sinh => Times(graph.Make(Op.Cosh, a), da),
            Op.Cosh => Times(graph.Make(Op.Sinh, a), da),
            Op.Tanh => Flattening(graph.Subtract(One, Square(f)), da),
            Op.Asin => Steep(SlopeOfAsin(a), da),
            Op.Acos => Minus(Steep(SlopeOfAsin(a), da)),
            Op.Cbrt => Steep(graph.Make(Op.Divide, graph.Constant(1.0 / 3), Square(f)), da),
            Op.Hypot => Plus(Times(Share(a, f), da), Times(Share(b, f), db)),
            Op.Erf => Flattening(SlopeOfErf(a), da),
            Op.Erfc => Minus(Flattening(SlopeOfErf(a), da)),
            Op.Asinh => Flattening(graph.Reciprocal(graph.Make(Op.Hypot, One, a)), da),
            Op.Acosh => Steep(graph.Reciprocal(graph.Make(Op.Sqrt, graph.Negate(OneLessSquare(a)))), da),
            Op.Atanh => Times(graph.Reciprocal(OneLessSquare(a)), da),
            Op.Erfcx => Flattening(SlopeOfErfcx(f), da),
            Op.LogGamma => Times(graph.Make(Op.Digamma, a), da),
            Op.Voigt => TangentOfVoigt(f),
            Op.Remainder => Plus(da, Times(graph.Make(Op.Divide, graph.Subtract(f, a), b), db)),
            Op.Sign or Op.Floor => null,
            _ => throw new InvalidOperationException($"{f.Op} has no derivative."),
        };
    }

    // 1 − a², without the cancellation near ±1.
    private Node OneLessSquare(Node a) => graph.Multiply(graph.Subtract(One, a), graph.Add(One, a));

    private Node SlopeOfAsin(Node a) => graph.Reciprocal(graph.Make(Op.Sqrt, OneLessSquare(a)));

    // 2a·f − 2/√π, which cancels for a large a. There it is f·(1/a² − 1)/a.
    private Node SlopeOfErfcx(Node f)
    {
        Node a = f[0], inverse = graph.Reciprocal(a);
        return graph.Choose(
            graph.Make(Op.Less, a, graph.Constant(ErfcxAsymptote)),
            graph.Subtract(graph.Multiply(graph.Add(a, a), f), graph.Constant(TwoOverRootPi)),
            graph.Multiply(graph.Multiply(f, inverse), graph.Subtract(Square(inverse), One)));
    }

    // The profile is homogeneous of degree −1, so Euler's identity gives the slope by sigma from the other two.
    private Node? TangentOfVoigt(Node f)
    {
        Node x = f[0], sigma = f[1], gamma = f[2];
        Node byX = graph.Make(Op.VoigtByX, x, sigma, gamma), byGamma = graph.Make(Op.VoigtByGamma, x, sigma, gamma);
        Node others = graph.Add(f, graph.Add(graph.Multiply(x, byX), graph.Multiply(gamma, byGamma)));
        Node bySigma = ZeroWith(sigma, graph.Make(Op.Divide, others, graph.Negate(sigma)));
        return Plus(Plus(Times(byX, _tangents[x]), Times(bySigma, _tangents[sigma])), Times(byGamma, _tangents[gamma]));
    }

    private Node SlopeOfErf(Node a) =>
        graph.Multiply(graph.Constant(TwoOverRootPi), graph.Make(Op.Exp, graph.Negate(Square(a))));

    // At the origin a length has no slope, and like |x| gets 0.
    private Node Share(Node side, Node length) => ZeroWith(length, graph.Make(Op.Divide, side, length));

    // b·a^(b − 1). With one exponent for all rows, a^b / a saves a second power except at a = 0.
    private Node? PowerOfBase(Node f, Node? da)
    {
        Node a = f[0], b = f[1], lower = graph.Subtract(b, One);
        Node power = b.Varies
            ? graph.Make(Op.Pow, a, lower)
            : graph.Choose(IsZero(a), graph.Make(Op.Pow, Zero, lower), graph.Make(Op.Divide, f, a));
        Node slope = ZeroWith(b, graph.Multiply(b, power));
        return da is null ? null : ZeroWith(da, Flattening(slope, da)!);
    }

    // a^b·log a, which tends to 0 with a^b.
    private Node? PowerOfExponent(Node f, Node? db) =>
        Flattening(ZeroWith(f, graph.Multiply(f, graph.Make(Op.Log, f[0]))), db);

    // The chain rule for a function that levels off faster than its argument runs away: 1/(1 + exp(1000)).
    private Node? Flattening(Node slope, Node? tangent) =>
        tangent is { MayBeInfinite: true } ? ZeroWith(slope, graph.Multiply(slope, tangent)) : Times(slope, tangent);

    // The chain rule for a function with an infinite slope, at which its argument may stand still: sqrt(p·0).
    private Node? Steep(Node slope, Node? tangent) =>
        tangent is null ? null : ZeroWith(tangent, graph.Multiply(slope, tangent));

    private Node ZeroWith(Node factor, Node product) => graph.Choose(IsZero(factor), Zero, product);

    private Node IsZero(Node value) => graph.Make(Op.Equal, value, Zero);

    private Node UnitSign(Node value) => graph.Make(Op.CopySign, One, value);

    private Node Square(Node value) => graph.Multiply(value, value);

    private Node? Pick(Node condition, Node? whenTrue, Node? otherwise) =>
        whenTrue is null && otherwise is null ? null : graph.Choose(condition, whenTrue ?? Zero, otherwise ?? Zero);

    private Node? Times(Node factor, Node? tangent) => tangent is null ? null : graph.Multiply(factor, tangent);

    private Node? Minus(Node? tangent) => tangent is null ? null : graph.Negate(tangent);

    private Node? Plus(Node? left, Node? right) =>
        left is null || right is null ? left ?? right : graph.Add(left, right);
}
