using System.Numerics;
using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Tests;

/// <summary>Solutions are compared with dense elimination in fixed point with 400 binary places.</summary>
[EveryWidth]
public class SparseFactorTests
{
    private const double Share = 1e-13;

    public static TheoryData<string> Shapes => ["dummies", "chain", "band", "image", "random", "blocks", "dense"];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void BothFactorsSolveTheSystemAsItsNumbersChange(string shape)
    {
        var random = new Random(1);
        var system = new Case(Shape(shape, random));
        foreach (double heldShare in new[] { 0, 0.2 })
        {
            random.Uniform(system.Rows.Values.Length).CopyTo(system.Rows.Values, 0);
            random.Weights(system.Weights.Length).CopyTo(system.Weights.Span);
            random.Uniform(system.Size, 0.01, 1).CopyTo(system.Diagonal.Span);
            random.Uniform(system.Size, 0, 1).Select(draw => draw < heldShare).ToArray().CopyTo(system.Held, 0);
            double[] b = random.Uniform(system.Size), expected = system.Exact(b);

            Assert.True(system.TryCholesky(1e-10));
            Expect.Close(expected, system.Solve(b));
            system.Orthogonalise(Share);
            Expect.Close(expected, system.Solve(b));
            Assert.All(system.Solve(b).Where((_, j) => system.Held[j]), value => Assert.Equal(0, value));
        }
    }

    [Fact]
    public void SolutionsOfManyPatternsMultiplyBack()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 150; trial++)
        {
            int size = random.Next(1, 200);
            var system = new Case(Scattered(random, random.Next(2 * size), size, random.Next(1, 8)));
            random.Weights(system.Weights.Length).CopyTo(system.Weights.Span);
            system.Diagonal.Span.Fill(0.1);
            double[] x = random.Uniform(size), b = system.Multiply(x);

            system.Orthogonalise(0);
            Expect.Close(x, system.Solve(b));
            Assert.True(system.TryCholesky(0));
            Expect.Close(x, system.Solve(b));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(20)]
    public void CholeskyJudgesAPivotByItsOwnDiagonalEntry(int size)
    {
        // Columns of very different sizes, all at the same small angle to each other.
        double[] scales = [.. Enumerable.Range(0, size).Select(j => Math.Pow(10, j))];
        var system = new Case(Table([scales]));
        Plain.Scale(1e-6, Plain.Multiply(scales, scales)).CopyTo(system.Diagonal.Span);

        Assert.False(system.TryCholesky(3e-6));
        Assert.True(system.TryCholesky(0.9e-6));
        system.Weights[0] = double.NaN;
        Assert.False(system.TryCholesky(0));
    }

    [Fact]
    public void CholeskyRefusesAnInterceptBesideDummiesAndADummyWithNoWeight()
    {
        var system = new Case(Rows(22, Enumerable.Range(0, 60).Select(i => new[] { (i / 3, 1.0), (20, i), (21, 1) })));

        Assert.False(system.TryCholesky(1e-12));
        system.Held[21] = true;
        Assert.True(system.TryCholesky(1e-12));
        system.Weights.Span[9..12].Clear();
        Assert.False(system.TryCholesky(1e-12));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(24)]
    public void OrthogonalFactorResolvesNearlyParallelColumns(int size)
    {
        var random = new Random(3);
        double[][] table = random.Table(3 * size, size);
        Array.ForEach(table, row => row[1] = 1e5 * (row[0] + (1e-12 * row[1])));
        var system = new Case(Table(table));
        double[] b = random.Uniform(size);

        Assert.False(system.TryCholesky(1e-14));
        system.Orthogonalise(1e-14);

        Assert.DoesNotContain(true, system.Held);
        ExpectNear(system.Exact(b), system.Solve(b), 1e-3);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void OrthogonalFactorKeepsLightRowsBesideHeavyOnes(string shape)
    {
        var random = new Random(4);
        var system = new Case(Shape(shape, random));
        double heavyShare = 0.5 * system.Size / system.Weights.Length;
        system.Diagonal.Span.Fill(1);
        foreach (ref double weight in system.Weights.Span)
        {
            weight = random.NextDouble() < heavyShare ? 1e16 : 1;
        }

        double[] b = random.Uniform(system.Size);
        system.Orthogonalise(0);

        ExpectNear(system.Exact(b), system.Solve(b), 1e-11);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public void ADurationBesideItsTimestampsIsDependentInAnyOrder(int others)
    {
        var random = new Random(5);
        for (int turn = 0; turn < 3; turn++)
        {
            double[][] table = random.Table(40, 3 + others);
            foreach (double[] row in table)
            {
                double start = 1.7e9 + random.Next(10_000_000), duration = random.Next(600);
                (row[turn], row[(turn + 1) % 3], row[(turn + 2) % 3]) = (start, start + duration, duration);
            }

            var system = new Case(Table(table));
            system.Orthogonalise(Share);

            Assert.Single(system.Held, isHeld => isHeld);
            Assert.Contains(true, system.Held[..3]);
            double[] b = random.Uniform(system.Size);
            ExpectNear(system.Exact(b), system.Solve(b), 1e-6);
        }
    }

    [Fact]
    public void DummiesBesidePowersOfAYearAndAnInterceptLoseOneColumn()
    {
        var random = new Random(6);
        var system = new Case(Rows(204, Enumerable.Range(0, 600).Select(i =>
        {
            double year = random.Next(1990, 2021);
            return new[] { (i % 200, 1), (200, year), (201, year * year), (202, year * year * year), (203, 1) };
        })));

        system.Orthogonalise(Share);
        Assert.Equal(203, Array.IndexOf(system.Held, true));

        (system.Held[203], system.Diagonal[203]) = (false, 1e-40);
        system.Orthogonalise(Share);
        Assert.DoesNotContain(true, system.Held);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(20)]
    public void ADependentColumnUsesUpNoRow(int rank)
    {
        var random = new Random(7);
        double[][] table = random.Table(rank, rank + 2);
        Array.ForEach(table, row => (row[1], row[^1]) = (row[0] / 3, row[^2] / 7));
        var system = new Case(Table(table));
        double[] b = random.Uniform(system.Size);

        system.Orthogonalise(Share);

        Assert.Equal(2, system.Held.Count(isHeld => isHeld));
        ExpectNear(system.Exact(b), system.Solve(b), 1e-9);
    }

    [Fact]
    public void AZeroPivotGivesZeroAndIsHeldOnlyOnRequest()
    {
        var system = new Case(Rows(3, [[], [(0, 2)], [(0, 1), (1, 5)]]));
        system.Weights[2] = 0;

        Assert.False(system.TryCholesky(0));
        system.Orthogonalise(0);
        Assert.Equal([2, 0, 0], system.Solve([8, 1, 1]));
        Assert.DoesNotContain(true, system.Held);
        system.Orthogonalise(Share);
        Assert.Equal([false, true, true], system.Held);
    }

    [Fact]
    public void NoColumnsAreNoTrouble()
    {
        var system = new Case(Rows(0, []));

        Assert.True(system.TryCholesky(0));
        system.Orthogonalise(Share);
        Assert.Empty(system.Solve([]));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheLimitsAreExact(string shape)
    {
        SparseRows rows = Shape(shape, new Random(8));
        SparseFactor factor = new Case(rows).Factor;

        Assert.NotNull(SparseFactor.Analyse(rows, factor.Entries, factor.Work));
        Assert.Null(SparseFactor.Analyse(rows, factor.Entries - 1, factor.Work));
        Assert.Null(SparseFactor.Analyse(rows, factor.Entries, factor.Work - 1));
    }

    [Fact]
    public void ADenseRowAndRandomFillAreRefusedInLittleMemory()
    {
        foreach (SparseRows rows in new[] { Table([Draw.Repeat(1, 50_000)]), Scattered(new(9), 20_000, 5000, 6) })
        {
            Assert.InRange(Allocation.Of(() => Assert.Null(SparseFactor.Analyse(rows, 1_000_000, 1e15))), 0, 4e6);
            Assert.InRange(Allocation.Of(() => Assert.Null(SparseFactor.Analyse(rows, long.MaxValue, 1e8))), 0, 4e6);
        }
    }

    [Fact]
    public void TheOrderingKeepsFillLow()
    {
        SparseRows arrow = Rows(1001, Enumerable.Range(1, 1000).Select(j => new[] { (0, 1.0), (j, 1) }));

        Assert.InRange(new Case(arrow).Factor.Entries, 2001, 2010);

        // Row by row, the factor of this image would have a million entries.
        Assert.InRange(new Case(Image(100)).Factor.Entries, 0, 260_000);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void NothingAllocatesAfterTheAnalysis(string shape)
    {
        var system = new Case(Shape(shape, new Random(10)));
        Column b = Column.Ones(system.Size);
        void Run()
        {
            Array.Clear(system.Held);
            system.Orthogonalise(Share);
            system.Factor.Solve(b);
            Assert.True(system.TryCholesky(0));
            system.Factor.Solve(b);
        }

        Run();

        Assert.Equal(0, Allocation.Of(Run));
    }

    private static void ExpectNear(double[] expected, double[] actual, double tolerance)
    {
        double scale = 1 / expected.Max(Math.Abs);
        Expect.Close(Plain.Scale(scale, expected), Plain.Scale(scale, actual), tolerance);
    }

    private static SparseRows Shape(string name, Random random) => name switch
    {
        "dummies" => Rows(23, Enumerable.Range(0, 110).Select(i =>
            new[] { (i % 20, 1), (20, random.NextDouble()), (21, random.Next(4)), (22, 1) }.Where(e => e.Item2 != 0))),
        "chain" => Differences(40, [-1, 1]),
        "band" => Differences(40, [-1, 3, -3, 1]),
        "image" => Image(9),
        "random" => Scattered(random, 200, 75, 6),
        "blocks" => Rows(66, Enumerable.Range(0, 90).Select(i =>
            Enumerable.Range(3 * (i % 14), 3).Concat(Enumerable.Range(42 + (6 * random.Next(4)), 6))
                .Select(j => (j, random.NextDouble())))),
        _ => Table(random.Table(60, 45)),
    };

    private static SparseRows Differences(int size, double[] stencil) =>
        Rows(size, Enumerable.Range(0, size - stencil.Length + 1).Select(i => stencil.Select((v, k) => (i + k, v))));

    private static SparseRows Image(int side) => Rows(
        side * side,
        from pixel in Enumerable.Range(0, side * side)
        from step in new[] { 1, side }
        where step == 1 ? (pixel + 1) % side > 0 : pixel + side < side * side
        select new[] { (pixel, -1.0), (pixel + step, 1) });

    /// <summary>Rows of random places and lengths, some of them empty.</summary>
    private static SparseRows Scattered(Random random, int count, int size, int longest) =>
        Rows(size, Enumerable.Range(0, count).Select(_ =>
            Enumerable.Range(0, random.Next(longest + 1)).Select(_ => random.Next(size)).Distinct().Order()
                .Select(j => (j, random.NextDouble() - 0.5))));

    private static SparseRows Table(double[][] table) =>
        Rows(table[0].Length, table.Select(row => row.Select((value, j) => (j, value))));

    private static SparseRows Rows(int size, IEnumerable<IEnumerable<(int Column, double Value)>> rows)
    {
        List<int> starts = [0];
        List<(int Column, double Value)> entries = [];
        foreach (IEnumerable<(int, double)> row in rows)
        {
            entries.AddRange(row);
            starts.Add(entries.Count);
        }

        return new(size, [.. starts], [.. entries.Select(e => e.Column)], [.. entries.Select(e => e.Value)]);
    }

    /// <summary>A system with its factor. It starts with unit weights and no diagonal.</summary>
    private sealed class Case(SparseRows rows)
    {
        private const int Places = 400;

        private readonly Column _x = Column.Allocate(rows.Columns);

        public SparseRows Rows => rows;

        public int Size => rows.Columns;

        public SparseFactor Factor { get; } = SparseFactor.Analyse(rows, long.MaxValue, double.PositiveInfinity)!;

        public Column Weights { get; } = Column.Ones(rows.Starts.Length - 1);

        public Column Diagonal { get; } = Column.Allocate(rows.Columns);

        public bool[] Held { get; } = new bool[rows.Columns];

        public bool TryCholesky(double share) => Factor.TryCholesky(Weights, Diagonal, Held, share);

        public void Orthogonalise(double share) => Factor.Orthogonalise(Weights, Diagonal, Held, share);

        public double[] Solve(double[] b)
        {
            b.CopyTo(_x.Span);
            Factor.Solve(_x);
            return _x.Span.ToArray();
        }

        public double[] Multiply(double[] x)
        {
            double[] result = Plain.Multiply(Diagonal.Span.ToArray(), x);
            foreach ((int row, int one, int two) in Pairs())
            {
                result[rows.Indices[one]] += Weights[row] * rows.Values[one] * rows.Values[two] * x[rows.Indices[two]];
            }

            return result;
        }

        public double[] Exact(double[] b)
        {
            BigInteger[][] h = [.. b.Select(value => (BigInteger[])[.. new BigInteger[Size], Fixed(value)])];
            foreach ((int row, int one, int two) in Pairs())
            {
                h[rows.Indices[one]][rows.Indices[two]] +=
                    (Fixed(Weights[row]) * Fixed(rows.Values[one]) * Fixed(rows.Values[two])) >> (2 * Places);
            }

            int[] free = [.. Enumerable.Range(0, Size).Where(j => !Held[j])];
            Array.ForEach(free, j => h[j][j] += Fixed(Diagonal[j]));
            foreach (int k in free)
            {
                foreach (int i in free.Where(i => i != k && !h[i][k].IsZero))
                {
                    BigInteger multiple = (h[i][k] << Places) / h[k][k];
                    for (int j = k + 1; j <= Size; j++)
                    {
                        h[i][j] -= (multiple * h[k][j]) >> Places;
                    }
                }
            }

            return [.. h.Select((row, j) => Held[j] ? 0 : (double)row[Size] / (double)row[j])];
        }

        private static BigInteger Fixed(double value) => new(Math.ScaleB(value, Places));

        private IEnumerable<(int Row, int One, int Two)> Pairs() =>
            from row in Enumerable.Range(0, Weights.Length)
            let entries = Enumerable.Range(rows.Starts[row], rows.Starts[row + 1] - rows.Starts[row])
            from one in entries
            from two in entries
            select (row, one, two);
    }
}
