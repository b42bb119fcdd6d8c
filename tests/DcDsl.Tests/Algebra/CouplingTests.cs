using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Tests;

public class CouplingTests
{
    private readonly Coupling _coupling = new(6);

    [Fact]
    public void EachVectorKeepsItsShareAndAllElseIsLeftAlone()
    {
        Add(0.25, (4, 3e8), (0, -4e8));
        Add(0.5, (1, 1e-9), (2, 2e-9), (5, 2e-9));
        double[] first = [-4, 0, 0, 0, 3, 0], second = [0, 1, 2, 0, 0, 2], across = [3, 2, -1, 7, 4, 0];

        Assert.Equal(2, _coupling.Rank);
        Expect.Close(Plain.Scale(0.25, first), Apply(first));
        Expect.Close(Plain.Scale(0.5, second), Apply(second));
        Expect.Close(across, Apply(across));
    }

    [Fact]
    public void AVectorThatWouldChangeNothingIsDropped()
    {
        Add(1, (0, 1), (1, 1));
        Add(0.5, (2, 0));
        Add(0.5);
        Add(0.5, (3, 2));

        Assert.Equal(1, _coupling.Rank);
        Expect.Close([1, 2, 3, 2, 5, 6], Apply([1, 2, 3, 4, 5, 6]));
    }

    [Fact]
    public void AShareOfZeroLeavesTheMatrixPositive()
    {
        double[] v = new Random(1).Uniform(6);
        Add(0, [.. v.Index()]);

        Assert.InRange(Plain.Dot(v, Apply(v)) / Plain.Dot(v, v), 1e-14, 1e-9);
    }

    [Fact]
    public void ClearingMakesRoomForEveryRowAgain()
    {
        double[] ones = Draw.Repeat(1, 6);
        Add(0.1, [.. ones.Index()]);
        _coupling.Clear();
        Assert.Equal(ones, Apply(ones));

        Add(0.5, [.. ones.Index()]);

        Expect.Close(Draw.Repeat(0.5, 6), Apply(ones));
    }

    private void Add(double keptShare, params (int Row, double Entry)[] entries)
    {
        Array.ForEach(entries, entry => _coupling.Add(entry.Row, entry.Entry));
        _coupling.Close(keptShare);
    }

    private double[] Apply(double[] v)
    {
        Column column = Column.CopyOf(v);
        _coupling.Apply(column);
        double[] product = column.Span.ToArray();
        column.KeepAlive();
        return product;
    }
}
