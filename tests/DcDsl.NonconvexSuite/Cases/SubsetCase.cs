using System.Numerics.Tensors;
using DcDsl.Models;

namespace DcDsl.NonconvexSuite;

/// <summary>
/// Up to 20 correlated columns, for <c>FitAtMost</c> or for a bare <c>Search</c> under a sparse penalty. The point to
/// reach is the best least-squares fit of all the subsets of up to so many columns.
/// </summary>
internal sealed class SubsetCase : Case
{
    private readonly double[][] _rows;
    private readonly double[] _y;
    private readonly double _weight;
    private readonly bool _isModel;

    public SubsetCase(int seed)
        : base(seed, ["TrimmedL1", "TrimmedL1", "TrimmedL1", .. Flat.Sparse])
    {
        (int columns, int size) = (Draw.Whole(8, 20), Draw.Whole(2, 6));
        int rows = Draw.Has("few rows", 0.3) ? Draw.Whole(12, 24) : Draw.Whole(25, 100);
        (string kind, double link) = (Draw.OneOf("chain", "common", "factors"), Draw.Between(0.5, 0.98));
        double[][] loadings = [.. Enumerable.Range(0, columns).Select(_ => Draw.Normals(3))];
        _rows = [.. Enumerable.Range(0, rows).Select(_ => DrawRow(kind, link, loadings))];
        int[] active = Draw.Some(Draw.Has("dense", 0.3) ? columns : size, columns);
        double[] truth = [.. loadings.Select((_, j) => active.Contains(j) ? Draw.Sign() * Draw.Between(0.5, 2) : 0)];
        double noise = Draw.Size(0.05, 2);
        _y = Array.ConvertAll(Draw.Times(_rows, truth), value => 1 + value + (noise * Draw.Normal()));
        Penalty = Penalty with { Cap = Draw.Size(0.02, 0.2), Trimmed = size };
        _weight = Penalty.Ranks ? 1e-4 / rows : Penalty.Value([1]) / (Draw.Size(3, 10) * noise * noise);
        _isModel = Penalty.Name == "TrimmedL1" && Draw.Has("model", 0.7);
        Draw.Traits.Add($"{size} of {columns} on {rows} rows");
        Planted = Enumerate(size);
    }

    public override Answer Solve<TPenalty>(TPenalty penalty)
    {
        if (_isModel)
        {
            RegressionFit fit = new Regression(Draw.Matrix(_rows), _y).FitAtMost(Penalty.Trimmed, new Squared());
            return new([.. fit.Coefficients, fit.Intercept], fit.Result);
        }

        RegressionProblem<Squared, TPenalty> problem = new(Draw.Matrix(_rows), _y, new(_weight), penalty, true);
        return Answer.Of(problem, new double[Planted.Length], searches: true);
    }

    protected override double[] Residuals(double[] x) =>
        [.. Draw.Times(_rows, x).Zip(_y, (own, given) => own + x[^1] - given), .. x[..^1]];

    protected override double Loss(double[] z) =>
        (_weight * z.Take(_y.Length).Sum(entry => entry * entry) / 2) + Penalty.Value(z[_y.Length..]);

    private double[] DrawRow(string kind, double link, double[][] loadings)
    {
        double[] factors = Draw.Normals(3), row = Draw.Times(loadings, factors);
        for (int j = 0; j < row.Length; j++)
        {
            double shared = kind == "factors" ? row[j] : kind == "chain" && j > 0 ? row[j - 1] : factors[0];
            row[j] = (link * shared) + (Math.Sqrt(1 - (link * link)) * Draw.Normal());
        }

        return row;
    }

    /// <summary>Goes through the subsets depth first, and takes each chosen column out of the later ones.</summary>
    private double[] Enumerate(int size)
    {
        int count = _rows[0].Length;
        (int[] best, double least, double price) = ([], double.MaxValue, Penalty.Ranks ? 0 : Penalty.Value([1]));
        double[][] all = [.. Enumerable.Range(0, count).Select(j => Array.ConvertAll(_rows, row => row[j])), _y];
        Visit([], Without(Array.ConvertAll(_y, _ => 1.0), all));
        double[] fit = LeastSquares([.. _rows.Select(row => (double[])[.. best.Select(j => row[j]), 1])], _y);
        return [.. Enumerable.Range(0, count).Select(j => best.Contains(j) ? fit[best.IndexOf(j)] : 0), fit[^1]];

        void Visit(int[] chosen, double[][] later)
        {
            double squares = TensorPrimitives.SumOfSquares<double>(later[^1]);
            double objective = (_weight * squares / 2) + (price * chosen.Length);
            (best, least) = objective < least ? (chosen, objective) : (best, least);
            for (int k = 0; k < later.Length - 1 && chosen.Length < size; k++)
            {
                double[][] rest = chosen.Length == size - 1 ? later[^1..] : later[(k + 1)..];
                Visit([.. chosen, count + 1 - later.Length + k], Without(later[k], rest));
            }
        }

        static double[][] Without(double[] column, double[][] others) => Array.ConvertAll(others, other =>
        {
            double[] rest = new double[other.Length];
            double share = TensorPrimitives.Dot<double>(column, other) / TensorPrimitives.SumOfSquares<double>(column);
            TensorPrimitives.MultiplyAdd<double>(column, -share, other, rest);
            return rest;
        });
    }
}
