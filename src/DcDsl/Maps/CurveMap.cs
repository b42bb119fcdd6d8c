namespace DcDsl.Maps;

/// <summary>A formula of a few parameters. The generated loops write its Jacobian, which then stands for L.</summary>
internal sealed class CurveMap(int parameters) : RowMap
{
    public DenseColumns Jacobian { get; private set; } = new(1, Require.AtLeast(parameters, 1));

    internal override int? StatedColumns => parameters;

    internal override int Rows => Jacobian.Rows;

    internal override double GramCost => 1;

    internal override double ProductCost => (double)Rows * parameters;

    internal override RowMap Sample(int[] rows) => new CurveMap(parameters);

    internal override void AddTranspose(Column y, Column result) => Jacobian.AddTranspose(Team, y, result);

    internal override void Image(Column direction, Column result) => Jacobian.Multiply(Team, direction, result);

    internal override void ColumnSquares(Column weights, bool uniform, Column result)
    {
        for (int j = 0; j < parameters; j++)
        {
            result[j] = Jacobian.Squares(j, weights, 0);
        }
    }

    internal override void AddGram(Column weights, SymmetricMatrix gram) =>
        Jacobian.AddGram(weights, gram, sums: default);

    private protected override void Allocate(int? dataRows) => Jacobian = new DenseColumns(dataRows ?? 1, parameters);
}
