namespace DcDsl.Models;

/// <summary>A series in order of time, with its gaps filled well enough to start from.</summary>
internal sealed class TrendSeries
{
    public TrendSeries(double[] rows, Timeline timeline)
    {
        (Rows, Timeline) = (rows, timeline);
        (Values, Weights, Start) = (new double[rows.Length], new double[rows.Length], new double[timeline.Points]);
        Array.Fill(Start, double.NaN);
        for (int place = 0; place < rows.Length; place++)
        {
            if (!double.IsNaN(Values[place] = rows[timeline.RowAt(place)]))
            {
                (Weights[place], Start[timeline.PointAt(place)]) = (1, Values[place]);
            }
        }

        KnownPoints = Interpolate();
        for (int place = 0; place < rows.Length; place++)
        {
            Values[place] = Weights[place] > 0 ? Values[place] : Start[timeline.PointAt(place)];
        }
    }

    /// <summary>The values as they were given, with NaN for a gap.</summary>
    public double[] Rows { get; }

    public Timeline Timeline { get; }

    /// <summary>The value at each place in the order of time. That of a gap has no weight.</summary>
    public double[] Values { get; }

    public double[] Weights { get; }

    /// <summary>A value for each point.</summary>
    public double[] Start { get; }

    /// <summary>How many points have a value that is no gap.</summary>
    public int KnownPoints { get; }

    public IEnumerable<int> KnownPlaces() => Enumerable.Range(0, Weights.Length).Where(place => Weights[place] > 0);

    /// <summary>The same series with gaps at some places.</summary>
    public TrendSeries Without(IEnumerable<int> places)
    {
        double[] rows = [.. Rows];
        foreach (int place in places)
        {
            rows[Timeline.RowAt(place)] = double.NaN;
        }

        return new TrendSeries(rows, Timeline);
    }

    /// <summary>Fills the gaps of the start, and returns how many points were known.</summary>
    private int Interpolate()
    {
        int known = 0, from = -1;
        for (int to = 0; to < Start.Length; to++)
        {
            if (double.IsNaN(Start[to]))
            {
                continue;
            }

            for (int i = from + 1; i < to; i++)
            {
                Start[i] = from < 0 ? Start[to] : double.Lerp(Start[from], Start[to], Span(from, i) / Span(from, to));
            }

            (known, from) = (known + 1, to);
        }

        Start.AsSpan(from + 1).Fill(from < 0 ? double.NaN : Start[from]);
        return known;

        double Span(int begin, int end) => Timeline.TimeOf(end) - Timeline.TimeOf(begin);
    }
}
