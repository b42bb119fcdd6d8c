using DcDsl.Generators.Expressions;
using static System.FormattableString;

namespace DcDsl.Curves;

/// <summary>A formula in the generator's own graph, which folds its constants and differentiates it.</summary>
internal sealed class Formula
{
    /// <summary>Distinct operations, with the derivatives. So many take about a second to make.</summary>
    public const int MostOperations = 500_000;

    private readonly Graph _graph = new();
    private readonly Differentiator _differentiator;
    private readonly Node[] _parameters;
    private readonly Node[] _columns;
    private readonly Node?[] _derivatives;
    private readonly Node _value;
    private bool? _isAffine;

    /// <summary>
    /// Makes the graph. The parameters from <paramref name="firstOfRow"/> on differ from row to row, and
    /// <paramref name="outer"/> is a function of the value and the last column to take in the value's place.
    /// </summary>
    public Formula(
        Expr value, Expr[] parameters, Expr[] columns, int firstOfRow = int.MaxValue,
        Func<Graph, Node, Node, Node>? outer = null)
    {
        _parameters = [.. parameters.Select((_, j) => _graph.Input(Invariant($"p{j}"), j >= firstOfRow, active: true))];
        _columns = [.. columns.Select((_, k) => _graph.Input(Invariant($"c{k}"), varies: true, active: false))];
        var inputs = parameters.Zip(_parameters).Concat(columns.Zip(_columns)).ToDictionary();
        _value = Expr.Fold<Node>([value], (node, operands) => node.Op switch
        {
            Op.Constant => _graph.Constant(node.Value),
            Op.Input => inputs[node],
            _ => _graph.Make(node.Op, operands),
        })[value];
        _value = outer?.Invoke(_graph, _value, _columns[^1]) ?? _value;
        (_differentiator, _derivatives) = (new(_graph), new Node?[parameters.Length]);
    }

    /// <summary>The value alone.</summary>
    public Tape Values => field ??= Compile([]);

    /// <summary>The value, and then its derivative by each parameter.</summary>
    public Tape Gradients => field ??= Compile(Enumerable.Range(0, _parameters.Length));

    /// <summary>
    /// The same in fewer operations, at the cost of the last bits, as the generator writes small fits.
    /// </summary>
    public Tape QuickGradients
    {
        get
        {
            lock (_graph)
            {
                return field ??= Shorten();
            }
        }
    }

    /// <summary>Whether it is affine in all its parameters.</summary>
    public bool IsAffine =>
        _isAffine ??= LinearParameters(Enumerable.Range(0, _parameters.Length)).Length == _parameters.Length;

    /// <summary>The value, and then its derivatives by some parameters.</summary>
    public Tape Compile(IEnumerable<int> parameters)
    {
        lock (_graph)
        {
            return Record([_value, .. parameters.Select(Derivative)]);
        }
    }

    /// <summary>The value, and then its derivative by a column.</summary>
    public Tape AlongColumn(int column)
    {
        lock (_graph)
        {
            return Record([_value, _differentiator.Derivative(_value, _columns[column])]);
        }
    }

    /// <summary>
    /// Parameters in which the formula is affine, all at once. The first of those offered are preferred.
    /// </summary>
    public int[] LinearParameters(IEnumerable<int> offered)
    {
        lock (_graph)
        {
            // A step has the derivative 0, and is not affine for that.
            HashSet<Node> barred = [.. Node.InOrder(Node.InOrder([_value]).Where(node => node.IsKink))];
            List<int> linear = [];
            foreach (int j in offered.Where(j => !barred.Contains(_parameters[j])))
            {
                List<Node> needed = Node.InOrder([Derivative(j)], node => node.Active);
                if (!needed.Contains(_parameters[j]))
                {
                    linear.Add(j);
                    barred.UnionWith(needed);
                }
            }

            return [.. linear];
        }
    }

    private Tape Record(Node[] outputs) =>
        new(Lowering.Lower(_graph, outputs, reciprocals: false), _parameters, _columns);

    private Tape Shorten()
    {
        Monomials monomials = new(_graph, [_value]);
        Node[] outputs = [_value, .. _parameters.Select((_, j) => monomials.Collect(Derivative(j)))];

        // A quotient has to be exact only where a last bit could pick another branch.
        bool jumps = Node.InOrder([_value]).Exists(node => node.Op is Op.Less or Op.Floor);
        return new(Lowering.Lower(_graph, outputs, reciprocals: !jumps), _parameters, _columns) { IsQuick = true };
    }

    private Node Derivative(int j)
    {
        _derivatives[j] ??= _differentiator.Derivative(_value, _parameters[j]);
        return _graph.Count <= MostOperations
            ? _derivatives[j]!
            : throw new ArgumentException(
                Invariant($"The formula is past the limit of {MostOperations:N0} operations, with its derivatives."));
    }
}
