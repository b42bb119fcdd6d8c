using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Tests;

/// <summary>The dense and the sparse solver make the same promises, so each test runs on both.</summary>
[EveryWidth]
public class DirectSolverTests
{
    public static TheoryData<string> Kinds => ["dense", "sparse"];

    [Theory, MemberData(nameof(Kinds))]
    public void TwoWeightedTermsAndADiagonalAreSolved(string kind)
    {
        var random = new Random(1);
        foreach (int size in new[] { 1, 2, 7, 8, 9, 17, 33 })
        {
            var system = new NormalEquations(
                (random.Table(2 * size, size), random.Weights(2 * size)),
                (random.Table(size + 3, size, density: 0.3), random.Weights(size + 3)))
            {
                Diagonal = random.Uniform(size, 0.1, 1),
            };
            double[] b = random.Uniform(size);

            system.Factor(Solver(kind, system));

            Expect.Close(b, system.Multiply(system.Solve(b)));
            Assert.Empty(system.Held);
            system.AssertDiagonal();
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void PowersOfAYearKeepTheirDigits(string kind)
    {
        // The last column of H⁻¹ holds the coefficients of the monic orthogonal cubic, over its squared norm. H has a
        // condition number past 1e16 even with its columns scaled, so a Cholesky factor would get no digit right.
        const double Middle = 2010;
        double[] offsets = [.. Enumerable.Range(-10, 21).Select(u => (double)u)];
        double c = offsets.Sum(u => Math.Pow(u, 4)) / offsets.Sum(u => u * u);
        double norm = offsets.Sum(u => Math.Pow((u * u * u) - (c * u), 2));
        double[] cubic = [(c * Middle) - Math.Pow(Middle, 3), (3 * Middle * Middle) - c, -3 * Middle, 1];
        double[][] table = [.. offsets.Select(u => Middle + u).Select(t => new[] { 1, t, t * t, t * t * t })];
        var system = new NormalEquations((table, Draw.Repeat(1, table.Length)));

        system.Factor(Solver(kind, system));

        Assert.Empty(system.Held);
        Expect.Close(cubic, system.Solve([0, 0, 0, norm]), 1e-5);
        Assert.Equal(norm, InverseForm(system, [0, 0, 0, norm]), 1e-5 * norm);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void APivotThatIsPositiveButHasLostItsDigitsIsNotTrusted(string kind)
    {
        // As for a near copy below. The second pivot is δ² of its entry, so Cholesky would keep about four digits.
        const double Delta = 1e-6;
        double[] a = [1, 1, -1, -1], d = [1, -1, 1, -1];
        var system = new NormalEquations((Plain.Transpose([a, Plain.Add(a, Delta, d)]), [1, 1, 1, 1]));

        system.Factor(Solver(kind, system));

        Expect.Close([-1, 1], system.Solve([0, 4 * Delta * Delta]), 1e-8);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void LightRowsStillCountBesideRowsTwentyDecadesHeavier(string kind)
    {
        // The heavy differences make x constant, and the light rows then make it the mean of b.
        (double[][], double[]) heavy = ([[-1, 1, 0, 0], [0, -1, 1, 0], [0, 0, -1, 1]], [1e20, 1e12, 1e16]);
        (double[][], double[]) light = ([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], [1, 1, 1, 1]);
        foreach (NormalEquations system in new NormalEquations[] { new(heavy, light), new(light, heavy) })
        {
            system.Factor(Solver(kind, system));

            Assert.Empty(system.Held);
            Expect.Close([3, 3, 3, 3], system.Solve([1, 2, 3, 6]), 1e-5);
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void OneColumnOfEachDependenceIsHeld(string kind)
    {
        var random = new Random(2);
        double[][] columns = random.Table(9, 30);
        (columns[1], columns[5]) = (new double[30], Plain.Scale(1e6, columns[2]));
        columns[8] = Plain.Add(columns[3], -0.3, columns[6]);
        var system = new NormalEquations((Plain.Transpose(columns), random.Weights(30)));
        double[] b = system.Multiply(Plain.With(random.Uniform(9), 5, 1e-6));

        system.Factor(Solver(kind, system));
        double[] x = system.Solve(b);

        Assert.Equal(3, system.Held.Length);
        Assert.Contains(1, system.Held);
        Assert.Single(system.Held, j => j is 2 or 5);
        Assert.Single(system.Held, j => j is 3 or 6 or 8);
        Assert.All(system.Held, j => Assert.Equal(0, x[j]));
        Expect.Close(b, system.Multiply(x), 1e-8);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void ANearCopyIsNotHeld(string kind)
    {
        // With orthogonal a and d of squared norm 4, the columns a and a + δd give H⁻¹(0, 4δ²) = (−1, 1).
        const double Delta = 1.0 / (1L << 33);
        double[] a = [1, 1, -1, -1], d = [1, -1, 1, -1];
        var system = new NormalEquations((Plain.Transpose([a, Plain.Add(a, Delta, d)]), [1, 1, 1, 1]));

        system.Factor(Solver(kind, system));

        Assert.Empty(system.Held);
        Expect.Close([-1, 1], system.Solve([0, 4 * Delta * Delta]), 1e-4);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void ADiagonalEntryReleasesAHeldColumn(string kind)
    {
        var system = new NormalEquations(([[1, 1], [2, 2], [3, 3]], [1, 1, 1]));
        system.Factor(Solver(kind, system));
        Assert.Single(system.Held);

        system.Diagonal = [0.5, 2];
        system.Factor(system.Solver);

        Assert.Empty(system.Held);
        Expect.Close([1, -1], system.Multiply(system.Solve([1, -1])));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void DependenceIsFoundAfreshWhenOtherRowsCount(string kind)
    {
        // Only the last row tells the columns apart.
        var system = new NormalEquations(([[1, 1], [2, 2], [3, -3]], [1, 1, 0]));
        system.Factor(Solver(kind, system));
        Assert.Single(system.Held);

        system.Weights[0][2] = 1;
        system.Solver.Forget();
        system.Factor(system.Solver);

        Assert.Empty(system.Held);
        Expect.Close([1, -1], system.Multiply(system.Solve([1, -1])));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void TheInverseFormIsThatOfTheSystem(string kind)
    {
        var random = new Random(3);
        var system = new NormalEquations((random.Table(40, 11), random.Weights(40)));
        double[] x = random.Uniform(11), b = system.Multiply(x);

        system.Factor(Solver(kind, system));

        Expect.Close(Plain.Dot(x, b), InverseForm(system, b));
    }

    private static LinearSolver Solver(string kind, NormalEquations system) =>
        kind == "dense" ? system.Dense() : system.Sparse();

    private static double InverseForm(NormalEquations system, double[] b)
    {
        Column column = Column.CopyOf(b), scratch = Column.Allocate(b.Length);
        double form = system.Solver.InverseForm(new(), column, scratch);
        GC.KeepAlive((system, column, scratch));
        return form;
    }
}
