using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>Estimates x from b ≈ |Ax|², with each intensity multiplied by a gain. No outlier can dominate.</summary>
internal sealed class Spectrum(RowMap map)
{
    // The median of the square of a standard normal variable, real or complex, and how many of its means are the most
    // that is believed. Each is passed by one in 400.
    private const double RealMedian = 0.4549, RealOutlier = 9;
    private const double ComplexMedian = 0.6931, ComplexOutlier = 6;

    // An odd number of rows, so as to share no rhythm with an image, that gives a median to a few percent.
    private const int BelievedSamples = 1021;

    private const double DampedShare = 0.9;

    // A random start holds less of the eigenvector the more unknowns there are. So from this many on, the steps may go
    // on once more for each doubling, until the squared sine of the angle that one of them turns x by is this small.
    private const double FewUnknowns = 256;
    private const double Settled = 1e-3;

    // Keeps the scores bounded where the rows are too few for the formula's own offset to be positive.
    private const double LeastOffset = 0.1;

    private readonly int _rows = map.Rows;
    private readonly int _unknowns = map.Domain.Unknowns;
    private readonly bool _isComplex = map is ComplexMap;
    private readonly Column _inverseSquares = Column.Allocate(map.Domain.Unknowns);
    private Column _scores;
    private double _meanIntensity;

    /// <summary>A row with 0 is left out.</summary>
    public Column Gains { get; private set; }

    /// <summary>Keeps the gains, and works in the scores, which may be the intensities.</summary>
    public void Prepare(Term term, Column gains, Column intensities, Column scores)
    {
        (Gains, _scores) = (gains, scores);
        term.Map.Team.Multiply(1, gains, intensities, _scores);
        _meanIntensity = OrderStatistics.TypicalSize(_scores, gains) / (_isComplex ? ComplexMedian : RealMedian);
        if (_isComplex)
        {
            _meanIntensity = MeanOfBelieved();

            // A magnitude has about the same column sizes at every x but 0, where it has none.
            term.Map.Written(0).Span.Fill(Math.Sqrt(0.5));
            term.Map.Written(1).Span.Fill(Math.Sqrt(0.5));
        }

        term.Map.Team.Run(new ScoreLoop(this), _rows);
        term.Map.ColumnSquares(gains, uniform: !gains.Span.ContainsAnyExcept(1), _inverseSquares);
        foreach (ref double square in _inverseSquares.Span)
        {
            square = square > 0 ? 1 / square : 0;
        }
    }

    /// <summary>A random x in which every column counts alike.</summary>
    public void Draw(Column x, ref SplitMix random)
    {
        for (int j = 0; j < _unknowns; j++)
        {
            x[j] = random.Normal() * Math.Sqrt(_inverseSquares[j]);
        }
    }

    /// <summary>
    /// Takes power steps from a random X towards the leading eigenvector of Aᵀ·diag(scores)·A, and gives it a share of
    /// the length that the intensities suggest. One that settles takes more steps if it has many unknowns.
    /// </summary>
    public void Estimate(Evaluator sum, Term term, int steps, bool settles, double share, ref SplitMix random)
    {
        Column x = sum.X, image = term.Sweep.Adjoint, product = sum.Direction, previous = sum.Gradient;
        Draw(x, ref random);
        sum.Team.Clear(previous);
        int most = settles ? steps * (int)Math.Max(1, Math.Log2(2 * _unknowns / FewUnknowns)) : steps;
        for (int step = 0; ; step++)
        {
            term.Map.Magnitudes(x, image);
            double squares = sum.Team.Dot(Gains, image, image);
            double scale = squares > 0 ? Math.Sqrt(_meanIntensity * _rows / squares) : 0;
            if (step == most || scale == 0 || Checkpoint.IsCancelled
                || (step >= steps && Turn(sum.Team, previous, x) < Settled))
            {
                sum.Team.Scale(scale * share, x, x);
                return;
            }

            // The shift of one half makes the largest eigenvalue the dominant one. Momentum damps those below a share
            // of the present estimate as a Chebyshev polynomial would.
            double damped = DampedShare * (0.5 + (sum.Team.Dot(_scores, image, image) / squares));
            sum.Team.Multiply(scale, _scores, image, image);
            Pull(sum, term.Map, image, product);
            sum.Team.Add(product, -scale * damped * damped / 4, previous, product);
            sum.Team.Scale(scale, x, previous);
            sum.Team.Add(product, 0.5, previous, x);
        }
    }

    /// <inheritdoc cref="SpectralFlow.Run"/>
    public double FitAmplitudes(Evaluator sum, Term term, Column intensities) =>
        new SpectralFlow(Gains, _inverseSquares, _meanIntensity).Run(sum, term, intensities);

    /// <summary>Gross outliers raise the median, so it is taken again and again without those that it shows.</summary>
    private double MeanOfBelieved()
    {
        Span<double> sample = stackalloc double[Math.Min(BelievedSamples, _rows)];
        int count = 0;
        for (int k = 0; k < sample.Length; k++)
        {
            sample[count] = _scores[(int)((long)k * _rows / sample.Length)];
            count += sample[count] > 0 ? 1 : 0;
        }

        sample[..count].Sort();
        while (count > 0 && sample[count - 1] > ComplexOutlier * sample[count / 2] / ComplexMedian)
        {
            count--;
        }

        return count > 0 ? sample[count / 2] / ComplexMedian : _meanIntensity;
    }

    private static double Turn(Team team, Column from, Column to) =>
        1 - (team.Dot(from, to) / team.Dot(from, from) * (team.Dot(from, to) / team.Dot(to, to)));

    /// <summary>Aᵀy, with each entry over its column's squared norm.</summary>
    private void Pull(Evaluator sum, RowMap own, Column y, Column result)
    {
        sum.Team.Clear(result);
        own.AddTranspose(y, result);
        sum.Team.Multiply(1, _inverseSquares, result, result);
    }

    /// <summary>Turns each intensity, c times the mean, into its gain times (c − 1)/(c + offset).</summary>
    private readonly struct ScoreLoop(Spectrum owner) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV offset = TV.Broadcast(Math.Max(Math.Sqrt(2.0 * owner._rows / owner._unknowns) - 1, LeastOffset));
            TV mean = TV.Broadcast(owner._meanIntensity), one = TV.Broadcast(1);
            TV most = TV.Broadcast(owner._isComplex ? ComplexOutlier : RealOutlier);
            for (int i = start; i < end; i += TV.Count)
            {
                TV c = owner._scores.Load<TV>(i) / mean;
                TV score = owner.Gains.Load<TV>(i) * TV.MaxNative((c - one) / (c + offset), -one);
                owner._scores.Store(i, TV.LessOrEqual(c, most) & score);
            }

            return default;
        }
    }
}
