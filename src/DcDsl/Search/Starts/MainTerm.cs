using DcDsl.Algebra;
using DcDsl.Evaluation;
using DcDsl.Maps;

namespace DcDsl.Solvers;

/// <summary>The term that holds the data of a search, and so decides its starts.</summary>
internal class MainTerm(Evaluator sum)
{
    // A residual that has fallen to this share of the typical one at the guess is 0.
    private const double ZeroShare = 1e-8;

    private readonly int _index = Math.Max(
        0,
        Array.FindIndex(sum.Terms, term => term is { Map.Structure: > Structure.Grid, Smoother.IsConstraint: false }));

    private StartSource? _source;
    private bool _sourceIsForConvex;
    private double _zero;

    public virtual double ProductCost => sum.Terms[_index].Map.ProductCost;

    /// <summary>Whether every row can be read, as an exchange needs.</summary>
    public virtual bool HasRows => true;

    /// <summary>Starts a search at the current point, and returns what makes its starts.</summary>
    public virtual StartSource Begin()
    {
        Term main = sum.Terms[_index];
        if (_source is null || _sourceIsForConvex != main.Smoother.IsConvex)
        {
            (_source, _sourceIsForConvex) = (StartSource.For(sum, _index), main.Smoother.IsConvex);
        }

        main.Read(0);
        _zero = ZeroShare
            * OrderStatistics.TypicalSize(main.Sweep.Residuals, main.Settings.RowWeights, OrderStatistics.FewSamples);
        return _source;
    }

    /// <summary>
    /// Whether, in the problem or a twin, far more rows are zero than there are unknowns to make them so, and no other
    /// term counts.
    /// </summary>
    public virtual bool FitsExactly(Evaluator solved)
    {
        Term main = solved.Terms[_index];
        foreach (Term term in solved.Terms)
        {
            if (term != main && term.Value(0) != 0)
            {
                return false;
            }
        }

        main.Read(0);
        int zeros = 0, rows = 0, trimmed = main.Width * main.Smoother.TrimmedRows;
        for (int i = 0; i < main.Length; i++)
        {
            bool counts = main.Settings.RowWeights[i] > 0;
            rows += counts ? 1 : 0;
            zeros += counts && Math.Abs(main.Sweep.Residuals[i]) <= _zero ? 1 : 0;
        }

        int wanted = trimmed > 0 ? rows - trimmed : Math.Min(rows, (rows + solved.Unknowns + 1) / 2);
        return main.Smoother is { IsNonNegative: true, IsConstraint: false } && zeros >= wanted;
    }
}
