using DcDsl.Algebra;
using DcDsl.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>The rows that one round of exchanges may move: all of a small term, or else the likeliest.</summary>
internal sealed class WorkingSet(int capacity, int mostRows)
{
    // A solve already takes a row to its better side, unless the fit follows that row. A leverage of a half stays over
    // this much in 98% of its estimates, each from so many probes.
    private const double LeastLeverage = 0.05;
    private const int Probes = 4;

    private readonly Column _scores = Column.Allocate(mostRows), _ranked = Column.Allocate(mostRows);

    public Candidate[] Rows { get; } = new Candidate[capacity];

    public int Count { get; private set; }

    /// <summary>How many of them may be free.</summary>
    public int MostFree { get; private set; }

    /// <summary>How many rounds it takes to go through all the free rows.</summary>
    public int Stretches { get; private set; }

    /// <summary>How far a knot may shift in one move.</summary>
    private static ReadOnlySpan<int> Shifts => [0, 1, -1, 2, -2, 4, -4, 8, -8];

    public void Choose(ExchangeModel model, int round, Column scratch, ref SplitMix random)
    {
        ref readonly FlatRows rows = ref model.Rows;
        (Column scores, double least) = (_scores.Slice(0, rows.Term.Length), 0);
        Stretches = 1;
        scores.Span.Fill(scores.Length <= capacity ? 1 : 0);
        if (scores.Length > capacity)
        {
            model.Factor([]);
            least = model.Holds ? MarkStretch(model, round, scores, scratch) : Leverages(model, scores, ref random);
        }

        (Count, MostFree) = (0, rows.MostFree);
        for (int i = 0; i < scores.Length; i++)
        {
            if (scores[i] > least && Count < capacity && rows.Curvature(i) > 0)
            {
                Rows[Count++] = new(i, rows.Term.Sweep.Residuals[i], rows.IsFree(i), rows.Price(i), rows.Limits(i));
            }
            else if (rows.IsFree(i) && rows.Curvature(i) > 0)
            {
                MostFree--;
            }
        }
    }

    /// <summary>Writes the rows' leverages, and returns the border of the highest.</summary>
    private double Leverages(ExchangeModel model, Column scores, ref SplitMix random)
    {
        for (int k = 0; k < Probes; k++)
        {
            Column motion = model.Jitter(ref random);
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i] += model.Rows.Curvature(i) * motion[i] * motion[i] / Probes;
            }
        }

        int high = 0;
        foreach (double score in scores.Span)
        {
            _ranked[high] = score;
            high += score > LeastLeverage ? 1 : 0;
        }

        return high <= capacity ? LeastLeverage : OrderStatistics.Select(_ranked.Span[..high], high - capacity - 1);
    }

    /// <summary>
    /// Marks the free rows of one stretch, their neighbours, and in each part of it the largest multiplier.
    /// </summary>
    private double MarkStretch(ExchangeModel model, int round, Column marks, Column scratch)
    {
        ref readonly FlatRows rows = ref model.Rows;
        ReadOnlySpan<int> shifts = rows.Term.IsOnIdentity ? Shifts[..1] : Shifts;
        (int most, int free, int first, int end) = (Math.Max(capacity / (2 * shifts.Length), 1), 0, 0, marks.Length);
        for (int i = 0; i < marks.Length; i++)
        {
            free += rows.IsFree(i) ? 1 : 0;
        }

        // Each stretch overlaps half of the one before.
        int stride = (most + 1) / 2;
        Stretches = 1 + (Math.Max(free - most + stride - 1, 0) / stride);
        for (int i = 0, place = -(round % Stretches) * stride; i < end; i++)
        {
            if (rows.IsFree(i))
            {
                (first, end) = (place < 0 ? i + 1 : first, place == most ? i : end);
                for (int k = 0; k < shifts.Length && place >= 0 && place < most; k++)
                {
                    marks[Math.Clamp(i + shifts[k], 0, marks.Length - 1)] = 1;
                }

                place++;
            }
        }

        model.Step(scratch);
        Column multipliers = model.Pulls;
        long parts = capacity - marks.Span.Count(1);
        for (int part = 0, i = first; part < parts; part++)
        {
            int best = -1;
            for (; i < first + ((part + 1) * (long)(end - first) / parts); i++)
            {
                bool isLarger = best < 0 || Math.Abs(multipliers[i]) > Math.Abs(multipliers[best]);
                best = marks[i] == 0 && isLarger ? i : best;
            }

            if (best >= 0)
            {
                marks[best] = 1;
            }
        }

        return 0;
    }
}
