using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Evaluation;

/// <summary>Makes twins of a problem whose losses hold rows drawn with replacement. It serves one thread.</summary>
internal sealed class Resampler
{
    private readonly Design _design;
    private readonly int _seed;
    private readonly int[] _places;
    private readonly int[][][] _strata;
    private readonly Evaluator _weighted;
    private int[][] _drawn = [];

    public Resampler(Design design, int seed)
    {
        (_design, _seed, _weighted) = (design, seed, design.Sum);
        _places = [.. design.Losses.Select(loss => Array.IndexOf(design.Sum.Terms, loss.Term))];
        _strata = [.. design.Losses.Select(Strata)];
        foreach (int place in _places)
        {
            _weighted = _weighted.Twin(place, design.Sum.Terms[place].WithOwnWeights());
        }

        Twin = _weighted;
    }

    /// <summary>The last resample, or at first all the rows. It is a new object only where weights cannot do.</summary>
    public Evaluator Twin { get; private set; }

    /// <summary>The point that each resample is solved from.</summary>
    public Column Start => _design.Sum.X;

    /// <summary>Whether the rows of a loss are separate observations, or at most ranked for trimming.</summary>
    public static bool Suits(Term term) =>
        !term.Smoother.OfRows.CouplesCurvature && (!term.Smoother.CouplesRows || term.Map.Structure > Structure.Grid);

    /// <summary>The losses as fits in lanes, unless they are too large, constrained, or need a matrix each.</summary>
    public LaneModel<TV>? InLanes<TV>()
        where TV : unmanaged, ILanes<TV>
    {
        (Evaluator sum, Term[] losses) = (_design.Sum, Array.ConvertAll(_design.Losses, loss => loss.Term));
        return sum.Unknowns > LaneModel<TV>.MostUnknowns || sum.Constraints.AreInForce
            || Array.Exists(losses, term => term.Smoother.CouplesRows && term.Map is not CurveMap)
                ? null
                : LaneModel<TV>.For(sum.Twin([.. losses.Select(term => term.WithOwnWeights())]), LaneLayout.OneFitEach);
    }

    /// <summary>Makes the twin one of the seed's resamples.</summary>
    public void Pose(int index)
    {
        (Twin, _drawn) = (_weighted, Draw(index));
        for (int loss = 0; loss < _places.Length; loss++)
        {
            Term term = _design.Losses[loss].Term;
            if (term.Smoother.CouplesRows)
            {
                // A penalty that ranks rows takes a weight as a factor on the residual, and not as a count.
                Twin = Twin.Twin(_places[loss], term.Select(_drawn[loss]));
                continue;
            }

            int[] counts = Count(_drawn[loss]);
            for (int i = 0; i < term.Length; i++)
            {
                Twin.Terms[_places[loss]].Settings.RowWeights[i] = counts[i % term.Rows] * term.Settings.RowWeights[i];
            }
        }
    }

    /// <summary>Gives the same rows to the fit in one lane.</summary>
    public void Pose<TV>(int index, LaneModel<TV> model, int lane)
        where TV : unmanaged, ILanes<TV>
    {
        foreach ((int loss, int[] rows) in Draw(index).Index())
        {
            (Term term, int[] counts) = (_design.Losses[loss].Term, Count(rows));
            for (int i = 0; i < rows.Length; i++)
            {
                (int source, int count) = term.Smoother.CouplesRows ? (rows[i], 1) : (i, counts[i]);
                double weight = term.Weight * count * term.Settings.RowWeights[source];
                model.Terms[loss].CopyRow(lane, i, term.Settings, source, weight);
            }
        }
    }

    /// <summary>The unknowns that the rows of the twin do not determine.</summary>
    public int[] Undetermined()
    {
        lock (_design)
        {
            for (int loss = 0; loss < _drawn.Length; loss++)
            {
                _design.Repeat(loss, Count(_drawn[loss]));
            }

            return _design.Factor();
        }
    }

    private static int[] Count(int[] rows)
    {
        int[] counts = new int[rows.Length];
        Array.ForEach(rows, row => counts[row]++);
        return counts;
    }

    /// <summary>
    /// The sets of rows that are drawn from separately. Trimmed rows are a set of their own, or many resamples would
    /// hold more outliers than can be trimmed. Rows of weight 0 are in none.
    /// </summary>
    private static int[][] Strata(LossRows loss) =>
    [
        .. Enumerable.Range(0, loss.Term.Rows)
            .Where(row => loss.Term.Settings.RowWeights[row] > 0)
            .GroupBy(row => loss.Term.Smoother.CouplesRows && !loss.IsUsed[row])
            .Select(stratum => stratum.ToArray()),
    ];

    /// <summary>For each loss, the row that takes each place. A row of weight 0 keeps its own.</summary>
    private int[][] Draw(int index)
    {
        var random = new SplitMix(_seed, index);
        int[][] drawn = Array.ConvertAll(_design.Losses, loss => Enumerable.Range(0, loss.Term.Rows).ToArray());
        for (int loss = 0; loss < drawn.Length; loss++)
        {
            foreach (int[] stratum in _strata[loss])
            {
                foreach (int row in stratum)
                {
                    drawn[loss][row] = stratum[random.Below(stratum.Length)];
                }
            }
        }

        return drawn;
    }
}
