namespace DcDsl.Maps;

/// <summary>A smooth map written by hand. Its Jacobian at the last position stands for L.</summary>
internal sealed class CustomMap(string name, SmoothMap map) : RowMap, IReplaceable
{
    private SmoothMap _map = map;
    private Column _position;
    private Column _product;

    internal override int? StatedColumns => _map.Columns;

    internal override int Rows => _map.Rows;

    internal override bool IsLinear => false;

    internal override double ProductCost => 10.0 * Rows;

    public void Check(object? replacement) => IReplaceable.SameShape(
        name, replacement is SmoothMap other ? (other.Rows, other.Columns) : null, (Rows, Columns));

    public void Replace(object replacement) => _map = (SmoothMap)replacement;

    internal override double Position(double step)
    {
        Team.Add(Line.X, step, Line.Direction.Slice(0, Columns), _position);
        _map.Evaluate(_position.Span, Point.Span);
        return 0;
    }

    internal override void AddTranspose(Column y, Column result)
    {
        _map.JacobianTransposeProduct(_position.Span, y.Span, _product.Span);
        Team.Add(result, 1, _product, result);
    }

    /// <summary>A forward difference: it only shapes steps, and so needs few digits.</summary>
    internal override void Image(Column direction, Column result)
    {
        double reach = 0;
        for (int j = 0; j < Columns; j++)
        {
            reach = Math.Max(reach, Math.Abs(direction[j]) / (_position[j] == 0 ? 1 : Math.Abs(_position[j]) + 1e-4));
        }

        double step = reach > 0 ? 1e-7 / reach : 1;
        Team.Add(_position, step, direction.Slice(0, Columns), _product);
        _map.Evaluate(_product.Span, result.Span);
        Team.Add(result, -1, Point, result);
        Team.Scale(1 / step, result, result);
    }

    private protected override void Allocate(int? dataRows)
    {
        (Point, Direction) = (Column.Allocate(Rows), Column.Allocate(Rows));
        (_position, _product) = (Column.Allocate(Columns), Column.Allocate(Columns));
    }
}
