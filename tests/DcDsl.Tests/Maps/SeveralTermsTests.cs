namespace DcDsl.Tests;

[EveryWidth]
public class SeveralTermsTests
{
    private const int Features = 11;

    private readonly double[][] _table = new Random(1).Table(70, Features);
    private readonly double[] _y = new Random(2).Uniform(70, -3, 3);
    private readonly double[] _x = new Random(3).Uniform(Features + 1);

    [Fact]
    public void TermsAddUpAndOnlyTheFirstSeesTheIntercept()
    {
        var problem = new Fused(new DenseMatrix(_table), _y);
        double[] gradient = new double[Features + 1];
        (double value, double[] expected) = Surrogate(_x, 0.3);

        Assert.Equal(["Loss", "Size", "Bends"], problem.Terms.Select(term => term.Name));
        Assert.Equal([70, Features, Features - 2], problem.Terms.Select(term => term.Rows));
        Expect.Close(value, problem.Gradient(_x, 0.3, gradient));
        Expect.Close(expected, gradient);
        Expect.Close(Surrogate(_x, 1e-12).Value, problem.Objective(_x));
    }

    [Fact]
    public void JacobianStacksTheTermsInOrder()
    {
        Entry[] rows = [.. Terms(_x).SelectMany(term => term.Rows)];
        double[] weights = new Random(4).Uniform(rows.Length), product = new double[Features + 1];

        new Fused(new DenseMatrix(_table), _y).JacobianTransposeProduct(_x, weights, product);

        Expect.Close(MapCase.Transpose(rows, weights, Features + 1), product);
    }

    [Fact]
    public void PublishedIteratesFollowTheDefinition() =>
        LiteralMethod.Compare(new Fused(new DenseMatrix(_table), _y), _x, Surrogate);

    private (double Weight, Entry[] Rows, Textbook Part)[] Parts(double[] x) =>
        [.. Terms(x), (-0.5, Terms(x)[0].Rows, Textbook.Excess(1.5, 1))];

    private (double Weight, Entry[] Rows, Textbook Part)[] Terms(double[] x)
    {
        Entry[] loss =
            [.. _table.Zip(_y, (row, y) => new Entry(Plain.Dot([.. row, 1], x) - y, [.. row.Append(1).Index()]))];
        Entry[] size = [.. Enumerable.Range(0, Features).Select(j => Entry.Of(x, j))];
        Entry[] bends = [.. size[2..].Select((last, j) => last.Minus(size[j + 1]).Minus(size[j + 1].Minus(size[j])))];
        return [(0.5, loss, Textbook.L1(1)), (1, size, Textbook.Mcp(0.25, 2)), (2, bends, Textbook.L1(0.1))];
    }

    private (double Value, double[] Gradient) Surrogate(double[] x, double smoothing)
    {
        (double sum, double[] gradient) = (0, new double[x.Length]);
        foreach ((double weight, Entry[] rows, Textbook part) in Parts(x))
        {
            (double value, double[] slopes) =
                part.Envelope([.. rows.Select(row => row.Value)], Draw.Repeat(weight, rows.Length), smoothing);
            (sum, gradient) = (sum + value, Plain.Add(gradient, 1, MapCase.Transpose(rows, slopes, x.Length)));
        }

        return (sum, gradient);
    }
}
