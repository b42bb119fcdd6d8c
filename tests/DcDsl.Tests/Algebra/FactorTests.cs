using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Tests;

/// <summary>Each solution is multiplied back by the system, written out in full.</summary>
[EveryWidth]
public class FactorTests
{
    [Fact]
    public void CholeskySolvesTheDampedSystem()
    {
        var random = new Random(1);
        foreach (int size in Draw.Lengths)
        {
            double[][] gram = Gram(random.Table(size, size + 3));
            SymmetricMatrix matrix = Lower(gram);
            double[] scales = random.Uniform(size, 0.5, 2), b = random.Uniform(size);
            foreach (double damping in new[] { 0.3, 0 })
            {
                double[] x = Solve(matrix, damping, scales, b);
                Expect.Close(b, Plain.Add(Plain.Apply(gram, x), damping, Plain.Multiply(scales, x)), 1e-8);
            }
        }
    }

    [Fact]
    public void CholeskyHoldsZeroAndDuplicateColumnsStill()
    {
        double[][] columns = new Random(2).Table(11, 30);
        (columns[2], columns[9]) = (new double[30], columns[4]);
        double[][] gram = Gram(columns);
        double[] b = Plain.Apply(columns, new Random(3).Uniform(30));

        double[] x = Solve(Lower(gram), 0, new double[11], b);

        Expect.Close(b, Plain.Apply(gram, x));
        Assert.Equal((0, 0), (x[2], x[4]));
    }

    [Theory]
    [InlineData(new[] { 1.0 }, 0)]
    [InlineData(new[] { -1.0, 1 }, 1)]
    [InlineData(new[] { -1.0, 1 }, 3)]
    [InlineData(new[] { 1.0, -2, 1 }, 2)]
    [InlineData(new[] { -1.0, 5, -10, 10, -5, 1 }, 5)]
    public void BandedFactorSolvesTheNormalEquations(double[] stencil, int bandwidth)
    {
        var random = new Random(4);
        foreach (int rows in new[] { 1, 2, 9, 40 })
        {
            int size = rows + stencil.Length - 1;
            double[] diagonal = random.Uniform(size, 0.1, 1), weights = random.Weights(rows), b = random.Uniform(size);
            double[][] table =
            [
                .. Enumerable.Range(0, rows)
                    .Select(i => (double[])[.. new double[i], .. stencil, .. new double[rows - 1 - i]]),
            ];

            double[] x = Solve(bandwidth, diagonal, weights, stencil, b);

            double[] pulls = Plain.Apply(Plain.Transpose(table), Plain.Multiply(weights, Plain.Apply(table, x)));
            Expect.Close(b, Plain.Add(pulls, 1, Plain.Multiply(diagonal, x)));
        }
    }

    [Fact]
    public void BandedFactorKeepsALightDiagonalBesideHeavyRows()
    {
        // Differences this heavy make x constant, and the diagonal then makes it the mean.
        double[] x = Solve(1, [1, 1, 1, 1], Draw.Repeat(1e25, 3), [-1, 1], [1, 2, 3, 6]);

        Expect.Close([3, 3, 3, 3], x);
    }

    [Fact]
    public void ChainFactorSolvesTheNormalEquations()
    {
        var random = new Random(5);
        foreach (int size in Enumerable.Range(1, 9).Append(40))
        {
            double[] diagonal = random.Uniform(size, 0.1, 2), links = random.Uniform(size - 1, 0, 50);
            double[] b = random.Uniform(size), x = SolveChain(diagonal, links, b), pulls = Plain.Multiply(diagonal, x);
            for (int i = 0; i < size - 1; i++)
            {
                pulls[i] -= links[i] * (x[i + 1] - x[i]);
                pulls[i + 1] += links[i] * (x[i + 1] - x[i]);
            }

            Expect.Close(b, pulls);
        }
    }

    [Fact]
    public void ChainFactorKeepsALightDiagonalAndHoldsALooseUnknownStill() =>
        Expect.Close([3, 3, 3, 3, 0], SolveChain([1, 1, 1, 1, 0], [1e25, 1e25, 1e25, 0], [1, 2, 3, 6, 0]));

    [Fact]
    public void GramLeavesTheRowsOfOtherUnknownsAlone()
    {
        var random = new Random(6);
        for (int columns = 1; columns <= 9; columns++)
        {
            double[][] table = random.Table(columns, 11);
            DenseMatrix matrix = DenseMatrix.FromColumnMajor(11, columns, [.. table.SelectMany(column => column)]);
            var gram = new SymmetricMatrix(columns + 1);
            Column weights = Column.Ones(11);

            matrix.AddGram(weights, default, gram, default);

            Expect.Close(Gram(table)[^1], gram.Row(columns - 1).Span.ToArray());
            Assert.Equal(new double[columns + 1], gram.Row(columns).Span.ToArray());
            GC.KeepAlive((matrix, weights, gram));
        }
    }

    private static double[] SolveChain(double[] diagonal, double[] links, double[] b)
    {
        var factor = new ChainFactor(b.Length);
        Column x = Column.CopyOf(b);
        diagonal.CopyTo(factor.Diagonal.Span);
        links.CopyTo(factor.Links.Span);
        factor.Factor();
        factor.Solve(x);
        GC.KeepAlive((factor, x));
        return x.Span.ToArray();
    }

    private static double[][] Gram(double[][] columns) => [.. columns.Select(column => Plain.Apply(columns, column))];

    private static SymmetricMatrix Lower(double[][] entries)
    {
        var matrix = new SymmetricMatrix(entries.Length);
        for (int row = 0; row < entries.Length; row++)
        {
            entries[row].AsSpan(..(row + 1)).CopyTo(matrix.Row(row).Span);
        }

        return matrix;
    }

    private static double[] Solve(SymmetricMatrix matrix, double damping, double[] scales, double[] b)
    {
        Column x = Column.CopyOf(b), diagonal = Column.CopyOf(Plain.Scale(damping, scales));
        matrix.Factor(diagonal);
        matrix.Solve(x);
        GC.KeepAlive((matrix, diagonal, x));
        return x.Span.ToArray();
    }

    private static double[] Solve(int bandwidth, double[] diagonal, double[] weights, double[] stencil, double[] b)
    {
        var factor = new BandedFactor(b.Length, bandwidth);
        Column x = Column.CopyOf(b), w = Column.CopyOf(weights), row = Column.CopyOf(stencil);
        factor.Clear();
        diagonal.CopyTo(factor.Pivots.Span);
        factor.AddRows(0, weights.Length, w, row);
        factor.Solve(x);
        GC.KeepAlive((factor, w, row, x));
        return x.Span.ToArray();
    }
}
