using DcDsl.Algebra;
using DcDsl.Maps;

namespace DcDsl.Evaluation;

/// <summary>Makes twins of a problem whose losses hold rows drawn with replacement.</summary>
internal sealed class Resampler
{
    private readonly Design _design;
    private readonly int[] _places;
    private readonly int[][][] _strata;
    private readonly Evaluator _weighted;

    public Resampler(Design design)
    {
        (_design, _weighted) = (design, design.Sum);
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

    /// <summary>Whether the rows of a loss are separate observations, or at most ranked for trimming.</summary>
    public static bool Suits(Term term) =>
        !term.Smoother.OfRows.CouplesCurvature && (!term.Smoother.CouplesRows || term.Map.Structure > Structure.Grid);

    /// <summary>Draws one of a seed's resamples.</summary>
    public void Draw(int seed, int index)
    {
        var random = new SplitMix(seed, index);
        Twin = _weighted;
        for (int loss = 0; loss < _places.Length; loss++)
        {
            Term term = _design.Losses[loss].Term;
            int[] rows = [.. Enumerable.Range(0, term.Rows)], counts = new int[term.Rows];
            foreach (int[] stratum in _strata[loss])
            {
                foreach (int row in stratum)
                {
                    counts[rows[row] = stratum[random.Below(stratum.Length)]]++;
                }
            }

            _design.Repeat(loss, counts);
            if (term.Smoother.CouplesRows)
            {
                // A penalty that ranks rows takes a weight as a factor on the residual, and not as a count.
                Twin = Twin.Twin(_places[loss], term.Select(rows));
                continue;
            }

            for (int i = 0; i < term.Length; i++)
            {
                Twin.Terms[_places[loss]].Settings.RowWeights[i] = counts[i % term.Rows] * term.Settings.RowWeights[i];
            }
        }
    }

    /// <summary>The unknowns that the rows of the last resample do not determine.</summary>
    public int[] Undetermined() => _design.Factor();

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
}
