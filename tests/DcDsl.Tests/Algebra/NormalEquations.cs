using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Tests;

/// <summary>H = D + Σ JᵀWJ written out plainly, and in the forms that the linear solvers read.</summary>
internal sealed class NormalEquations(params (double[][] Table, double[] Weights)[] blocks) : ISymmetricOperator
{
    private readonly Column _diagonal = Column.Allocate(blocks[0].Table[0].Length);
    private readonly Column _work = Column.Allocate(blocks[0].Table[0].Length);

    public int Unknowns => _diagonal.Length;

    public double[] Diagonal
    {
        get => _diagonal.Span.ToArray();
        set => value.CopyTo(_diagonal.Span);
    }

    public Column[] Weights { get; } = [.. blocks.Select(block => Column.CopyOf(block.Weights))];

    public Weighted<IJacobian>[] Products =>
        [.. blocks.Select((block, k) => new Weighted<IJacobian>(new TableRows(block.Table), Weights[k]))];

    /// <summary>The solver that was factored last. It is also the preconditioner.</summary>
    public LinearSolver Solver { get; private set; } = null!;

    public int[] Held => [.. Enumerable.Range(0, Solver.Held.Length).Where(j => Solver.Held[j])];

    /// <summary>How often conjugate gradients have multiplied by H.</summary>
    public int Applications { get; private set; }

    public DenseSolver Dense() =>
        new([.. blocks.Select((block, k) => new Weighted<IEntries>(new TableRows(block.Table), Weights[k]))], Unknowns);

    public SparseSolver Sparse()
    {
        SparseRows rows = SparseRows.Stack(Unknowns, blocks.Select(b => (Plain.Sparse(b.Table).ByRows(), false)));
        return new(SparseFactor.Analyse(rows, long.MaxValue, double.PositiveInfinity)!, rows, Weights);
    }

    public WideSolver Wide()
    {
        var rows = new TableRows(blocks.Single().Table);
        return new(rows, rows, Weights[0], Unknowns);
    }

    public void Factor(LinearSolver solver)
    {
        Solver = solver;
        solver.Assemble();
        solver.Factor(_diagonal);
    }

    public double[] Solve(double[] b) => InPlace(b, Solver.Solve);

    /// <summary>Solves by conjugate gradients, and says whether they found H positive.</summary>
    public (bool IsPositive, double[] X) Iterate(double[] b, double share, int mostProducts, bool cancelled = false)
    {
        var gradients = new ConjugateGradients(new(), Unknowns);
        bool isPositive = false;
        Applications = 0;
        double[] x = InPlace(b, v => isPositive = gradients.Solve(this, v, share, mostProducts, new(cancelled)));
        return (isPositive, x);
    }

    public double[] Multiply(double[] x) => blocks.Index().Aggregate(
        Plain.Multiply(Diagonal, x),
        (sum, block) => Plain.Add(sum, 1, Plain.Apply(
            Plain.Transpose(block.Item.Table),
            Plain.Multiply(Weights[block.Index].Span.ToArray(), Plain.Apply(block.Item.Table, x)))));

    /// <summary>The solver's diagonal of Σ JᵀWJ is the one that products with unit vectors give.</summary>
    public void AssertDiagonal() => Expect.Close(
        [.. Diagonal.Select((own, j) => Multiply(Plain.With(new double[Unknowns], j, 1))[j] - own)],
        InPlace(Draw.Repeat(double.NaN, Unknowns), Solver.WriteDiagonal));

    void ISymmetricOperator.Apply(Column v, Column result)
    {
        Applications++;
        Multiply(v.Span.ToArray()).CopyTo(result.Span);
    }

    void ISymmetricOperator.Precondition(Column v) => Solver.Solve(v);

    private double[] InPlace(double[] values, Action<Column> change)
    {
        values.CopyTo(_work.Span);
        change(_work);
        double[] changed = _work.Span.ToArray();
        GC.KeepAlive(this);
        return changed;
    }

    private sealed class TableRows(double[][] table) : IJacobian, IEntries
    {
        private readonly double[][] _columns = Plain.Transpose(table);

        public int Rows => table.Length;

        public void Image(Column direction, Column result) =>
            Plain.Apply(table, direction.Span.ToArray()).CopyTo(result.Span);

        public void AddTranspose(Column y, Column result) =>
            Plain.Add(result.Span.ToArray(), 1, Plain.Apply(_columns, y.Span.ToArray())).CopyTo(result.Span);

        public void ColumnSquares(Column weights, Column result)
        {
            for (int j = 0; j < _columns.Length; j++)
            {
                result[j] = Entry(weights, j, j);
            }
        }

        public void AddGram(Column weights, SymmetricMatrix gram)
        {
            for (int j = 0; j < gram.Size; j++)
            {
                for (int k = 0; k <= j; k++)
                {
                    gram[j, k] += Entry(weights, j, k);
                }
            }
        }

        public void CopyColumn(int column, int firstRow, Column result) =>
            _columns[column].AsSpan(firstRow, result.Length).CopyTo(result.Span);

        private double Entry(Column weights, int j, int k) =>
            Plain.Dot(_columns[j], Plain.Multiply(weights.Span.ToArray(), _columns[k]));
    }
}
