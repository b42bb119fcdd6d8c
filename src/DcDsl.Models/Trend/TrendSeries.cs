namespace DcDsl.Models;

/// <summary>A series in order of time, with its gaps filled well enough to start from.</summary>
internal sealed class TrendSeries
{
    public TrendSeries(double[] rows, Timeline timeline)
    {
        (Rows, Timeline) = (rows, timeline);
        double[] sorted = [.. Enumerable.Range(0, rows.Length).Select(place => rows[timeline.RowAt(place)])];
        Weights = Array.ConvertAll(sorted, value => double.IsNaN(value) ? 0.0 : 1.0);
        Start = [.. Enumerable.Repeat(double.NaN, timeline.Points)];
        foreach (int place in KnownPlaces())
        {
            Start[timeline.PointAt(place)] = sorted[place];
        }

        int[] known = [.. Enumerable.Range(0, Start.Length).Where(point => !double.IsNaN(Start[point]))];
        KnownPoints = known.Length;
        if (known.Length > 0)
        {
            Interpolate(known);
        }

        Values = [.. sorted.Select((value, place) => double.IsNaN(value) ? Start[timeline.PointAt(place)] : value)];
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

    private void Interpolate(int[] known)
    {
        Start.AsSpan(..known[0]).Fill(Start[known[0]]);
        Start.AsSpan(known[^1]..).Fill(Start[known[^1]]);
        foreach ((int from, int to) in known.Zip(known.Skip(1)))
        {
            (double begin, double end) = (Timeline.TimeOf(from), Timeline.TimeOf(to));
            for (int i = from + 1; i < to; i++)
            {
                Start[i] = double.Lerp(Start[from], Start[to], (Timeline.TimeOf(i) - begin) / (end - begin));
            }
        }
    }
}
