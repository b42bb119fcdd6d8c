using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>What a method finds.</summary>
/// <param name="Entry">The covariance of two unknowns, or NaN. It no longer reads the problem.</param>
internal sealed record Spread(Func<int, int, double> Entry)
{
    /// <summary>
    /// A point this many standard errors from the minimum is plainly not there. A converged solve of ten million rows
    /// is still nearer.
    /// </summary>
    public const double PlainDistance = 0.5;

    /// <summary>Why there are no entries at all, if that is so.</summary>
    public NoErrorReason Refusal { get; private init; }

    /// <summary>The unknowns whose entries mean nothing.</summary>
    public int[] Unstable { get; init; } = [];

    public static Spread None(NoErrorReason reason) => new((_, _) => double.NaN) { Refusal = reason };

    /// <summary>Takes the entries with column ≤ row.</summary>
    public static Spread Of(double[,] lower) => new((j, k) => lower[Math.Max(j, k), Math.Min(j, k)]);

    /// <summary>The covariance among some unknowns, from its product with the axis of each.</summary>
    /// <param name="wanted">The unknowns, in rising order.</param>
    /// <param name="work">A vector of x's length.</param>
    /// <param name="multiply">Overwrites a vector with its product, or finds that the point is no minimum.</param>
    public static Spread OfColumns(int[] wanted, Column work, Func<Column, bool> multiply)
    {
        double[,] lower = new double[wanted.Length, wanted.Length];
        for (int a = 0; a < wanted.Length; a++)
        {
            Checkpoint.Pass((double)wanted.Length * wanted.Length * work.Length);
            work.Span.Clear();
            work[wanted[a]] = 1;
            if (!multiply(work))
            {
                return None(NoErrorReason.NotAtMinimum);
            }

            for (int b = 0; b <= a; b++)
            {
                lower[a, b] = work[wanted[b]];
            }
        }

        Spread among = Of(lower);
        return wanted.Length == work.Length ? among : new((j, k) =>
            (Array.BinarySearch(wanted, j), Array.BinarySearch(wanted, k)) is ( >= 0 and var a, >= 0 and var b)
                ? among.Entry(a, b)
                : double.NaN);
    }

    /// <summary>PCP, where C is this covariance and P takes out what would leave a sphere at x.</summary>
    public Spread Project(Spheres spheres, double[] x)
    {
        var stretches = new (int First, int Size)[x.Length];
        Array.ForEach(spheres.Stretches, own => stretches.AsSpan(own.First, own.Size).Fill(own));
        return this with { Entry = (j, k) => Across(j, a => Across(k, b => Entry(a, b))) };

        double Across(int j, Func<int, double> v)
        {
            (double along, double squares) = (0, 0);
            for (int a = stretches[j].First; a < stretches[j].First + stretches[j].Size; a++)
            {
                (along, squares) = (along + (x[a] * v(a)), squares + (x[a] * x[a]));
            }

            return v(j) - (squares > 0 ? along / squares * x[j] : 0);
        }
    }
}
