using MathNet.Numerics.Statistics;

namespace DcDsl.Benchmarks;

/// <summary>A contender in a race, with the tolerance that it was given and the times that it made.</summary>
internal sealed class Entry(Contender contender)
{
    private readonly List<double> _seconds = [];
    private double? _tolerance;
    private double _leastError = double.PositiveInfinity;

    public Contender Contender => contender;

    /// <summary>Why it did not run, if it did not.</summary>
    public string? Skipped { get; set; }

    public double[] Answer { get; private set; } = [];

    public double Error { get; private set; }

    public bool ReachesGoal { get; private set; }

    /// <summary>Whether every run at this tolerance gave the same bits.</summary>
    public bool Repeats { get; private set; } = true;

    public string Accuracy { get; private set; } = "";

    /// <summary>The time of the run that was scored, before any warm-up.</summary>
    public double FirstSeconds { get; private set; }

    /// <summary>The first tolerance tried that gave the least error.</summary>
    public double? MostAccurateTolerance { get; private set; }

    public double Seconds => _seconds.Median();

    /// <summary>Scores one run at a tolerance, and keeps that tolerance.</summary>
    public void Try(double? tolerance, Goal goal)
    {
        Sample sample = contender.Run(tolerance);
        (Error, string text) = goal.Score(sample.Answer);
        (_tolerance, Answer, FirstSeconds, ReachesGoal) =
            (tolerance, sample.Answer, sample.Seconds, Error <= goal.Limit);
        if (Error < _leastError)
        {
            (_leastError, MostAccurateTolerance) = (Error, tolerance);
        }

        string[] parts = [text, sample.Remark, tolerance is { } value ? $"tol {value:0e0}" : ""];
        Accuracy = string.Join(", ", parts.Where(part => part.Length > 0));
    }

    public void Forget() => _seconds.Clear();

    public void Run(bool counts)
    {
        Sample sample = contender.Run(_tolerance);
        Repeats &= sample.Answer.AsSpan().SequenceEqual(Answer);
        if (counts)
        {
            _seconds.Add(sample.Seconds);
        }
    }
}
