using DcDsl.Algebra;

namespace DcDsl.Evaluation;

/// <summary>Some of the many rows of a term, on which fits are made and ranked.</summary>
internal static class RowSample
{
    // A sample of this size ranks fits nearly as all the rows would.
    private const int Smallest = 1000;
    private const int RowsPerUnknown = 30;

    // Ends a draw where nearly every row has a weight of 0.
    private const int MostDraws = 100;

    public static bool Pays(Term term) => term.Rows > 2 * Size(term);

    /// <summary>A twin with a row from each stretch, so as to cover a whole curve; null if none pays.</summary>
    public static Evaluator? Draw(Evaluator problem, int main, int seed)
    {
        Term term = problem.Terms[main];
        if (!Pays(term))
        {
            return null;
        }

        int[] rows = new int[Size(term)];
        Spread(rows, term.Rows, seed);
        return term.Sample(rows) is { } sampled ? problem.Twin(main, sampled) : null;
    }

    /// <summary>Draws one of so many rows from each stretch.</summary>
    public static void Spread(Span<int> rows, int all, int seed)
    {
        var random = new SplitMix(seed, -1);
        for (int k = 0; k < rows.Length; k++)
        {
            rows[k] = (int)((k + random.Uniform()) * all / rows.Length);
        }
    }

    /// <summary>Draws different rows that have a weight, unless there are too few such.</summary>
    public static void DrawFew(Span<int> rows, Term term, ref SplitMix random)
    {
        for (int k = 0, draws = 0; k < rows.Length; draws++)
        {
            rows[k] = random.Below(term.Rows);
            bool isNew = term.Settings.RowWeights[rows[k]] > 0 && !rows[..k].Contains(rows[k]);
            k += isNew || draws > MostDraws * rows.Length ? 1 : 0;
        }
    }

    private static int Size(Term term) => Math.Max(Smallest, RowsPerUnknown * term.Map.Domain.Unknowns);
}
