namespace DcDsl.Curves;

/// <summary>The points that one fit is solved from: its start or its guesses, and what its loss needs beside.</summary>
internal sealed class StartList(Curve curve, Observations data, int seed, CancellationToken cancellation)
{
    /// <summary>For a solve whose answer is only a start.</summary>
    public static SolveOptions Rough { get; } = new() { MaxIterations = 200, Tolerance = 1e-4 };

    /// <summary>The steps that the guesses took.</summary>
    public int Iterations { get; private set; }

    /// <summary>The starts that they descended from.</summary>
    public int Descents { get; private set; }

    private CurveProblem Absolute => field ??= new(curve, data, Loss.Of(new L1()));

    /// <summary>Takes a start, with NaN for what is to be guessed, and whether to guess all of it as well.</summary>
    public double[][] From(double[] start, bool guessesAll)
    {
        double[] blank = Array.ConvertAll(curve.Statement.Parameters, own => own.IsFixed ? own.Start : double.NaN);
        double[][] starts =
        [
            .. start.Any(double.IsNaN) ? Guesses(start) : [start],
            .. guessesAll && !start.SequenceEqual(blank) ? Guesses(blank) : [],
        ];

        // A loss that goes flat cannot leave a start at which most rows are past its cap. L1 can.
        return curve.Loss.ExpectsOutliers ? [.. starts, .. starts.Select(UnderL1)] : starts;
    }

    /// <summary>
    /// A guess is made under squares. Other losses get more, from rows on which squares act like them.
    /// </summary>
    private double[][] Guesses(double[] start)
    {
        Guess guess = new(curve, start, seed, cancellation);
        double[] first = GuessFrom(data);
        Observations[] others = curve.Loss.Kind switch
        {
            LossKind.Squares => [],
            LossKind.Counts => [Counts.WithSigmas(data, curve.ValuesOn(data, first))],
            _ => [.. Outliers.WithoutSpikes(data), Outliers.Near(data, curve.ValuesOn(data, UnderL1(first)))],
        };
        return [first, .. others.Where(rows => rows.Rows >= curve.FewestRows).Select(GuessFrom)];

        double[] GuessFrom(Observations rows)
        {
            (double[] x, (int iterations, int descents)) = guess.From(rows);
            (Iterations, Descents) = (Iterations + iterations, Descents + descents);
            return x;
        }
    }

    private double[] UnderL1(double[] start) => Answer.Of(Absolute, start, Rough, cancellation).X;
}
