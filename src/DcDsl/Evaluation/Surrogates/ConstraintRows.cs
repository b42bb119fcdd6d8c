using System.Numerics.Tensors;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>Holds each row of a constraint against its own size, as rows can be in units decades apart.</summary>
internal sealed class ConstraintRows(SmoothedTerm smoothed)
{
    // The size of a row's terms is taken from products with so many sets of random signs.
    private const int Probes = 3;

    // A miss is measured in this share of the size of its row, or of 1 if that is less.
    private const double UnitShare = 0.1;

    // A row whose terms have vanished keeps this share of the largest size that it has had, and so is held to about
    // the rounding of that.
    private const double RememberedShare = 1e-5;

    /// <summary>What a sum of products can round off, as a share of the size of its terms.</summary>
    public const double Rounding = 16 * Simd.Epsilon;

    private readonly Term _term = smoothed.Term;
    private readonly Column _sizes = Column.Allocate(smoothed.Term.Length);
    private readonly Column _peaks = Column.Allocate(smoothed.Term.Length);

    // What x moves each row by where nothing cancels.
    private readonly Column _spans = Column.Allocate(smoothed.Term.Length);

    // The size of a set that couples its rows, before their scales.
    private double _total;

    public SmoothedTerm Smoothed => smoothed;

    /// <summary>The largest size or violation that a row has had.</summary>
    public double Largest { get; private set; }

    /// <summary>The most by which an observed row misses.</summary>
    public double Violation => smoothed.IsActive ? _term.Smoother.Violation(_term.State) : 0;

    public void Begin()
    {
        _peaks.Span.Clear();
        Largest = 0;
    }

    /// <summary>Gives every row about the length of the longest, so that one μ suits them all.</summary>
    /// <param name="unknowns">The unit of each unknown.</param>
    /// <param name="probe">Scratch of the same length.</param>
    public void Equilibrate(Column unknowns, Column probe)
    {
        if (!_term.IsEquilibrated || !smoothed.IsActive)
        {
            return;
        }

        MeasureSpans(unknowns, probe);
        double longest = TensorPrimitives.Max<double>(_spans.Span);
        for (int i = 0; i < _spans.Length; i++)
        {
            double factor = longest / _spans[i];
            _term.State.Scales[i] *= double.IsFinite(factor) ? Math.ScaleB(1, Math.ILogB(factor)) : 1;
        }

        smoothed.Begin();
    }

    /// <summary>Takes the sizes of the inspected rows, given those of the unknowns.</summary>
    public void Measure(Column unknowns, Column probe)
    {
        MeasureSpans(unknowns, probe);
        Column totals = NewtonModel.Motion(_term, _term.Map.Domain.X);
        for (int i = 0; i < _sizes.Length; i++)
        {
            // How far a row is inside its limit says nothing of its size.
            double residual = _term.State.Slopes[i] == 0 ? 0 : Math.Abs(_term.State.Residuals[i]);
            double size = Math.Max(_spans[i], Math.Max(Math.Abs(totals[i]), residual));
            _peaks[i] = Math.Max(_peaks[i], size);
            _sizes[i] = size < SmoothedTerm.VanishedShare * _peaks[i] ? RememberedShare * _peaks[i] : size;
        }

        ShareSizes();
        Largest = Math.Max(Largest, Math.Max(TensorPrimitives.Max<double>(_sizes.Span), Violation));
        _total = 0;
        for (int i = 0; i < _sizes.Length && _term.Smoother.CouplesRows; i++)
        {
            _total += Math.Max(Math.Abs(totals[i]), Math.Abs(_term.State.Residuals[i])) / _term.State.Scales[i];
        }
    }

    /// <summary>How far the worst inspected row is from its projection, on the scale of a tolerance.</summary>
    public double RelativeGap()
    {
        double worst = 0;
        for (int i = 0; i < _sizes.Length && smoothed.IsActive; i++)
        {
            worst = Math.Max(worst, Relative(i, Math.Abs(Miss(i))));
        }

        return worst;
    }

    /// <summary>The worst violation of an observed row, on the same scale.</summary>
    public double RelativeViolation()
    {
        if (!smoothed.IsActive || _term.Smoother.CouplesRows)
        {
            return Relative(Violation, _total, scale: 1);
        }

        (double worst, RowState rows) = (0, _term.Smoother.ByRow(_term.State));
        for (int i = 0; i < rows.Count; i++)
        {
            double scale = rows.Scales[i], z = rows.Residuals[i] / scale;
            worst = Math.Max(worst, Relative(i, scale * Math.Abs(z - _term.Smoother.OfRows.ConvexProx(z, 1))));
        }

        return worst;
    }

    /// <summary>Sums slope·miss and |slope|·span over the inspected rows.</summary>
    public (double Margin, double Pull) Forces()
    {
        (double margin, double pull, RowState rows) = (0, 0, _term.State);
        for (int i = 0; i < _sizes.Length && smoothed.IsActive; i++)
        {
            double slope = _term.Weight * rows.Weights[i] * rows.Slopes[i];
            (margin, pull) = (margin + (slope * Miss(i)), pull + (Math.Abs(slope) * _spans[i]));
        }

        return (margin, pull);
    }

    /// <summary>Raises the size of each unknown to that at which it moves the pulling rows by their miss.</summary>
    public void WidenToReach(Column reaches, Column squares)
    {
        (Column weights, double misses) = (smoothed.WriteRowWeights(1), 0);
        for (int i = 0; i < weights.Length; i++)
        {
            bool pulls = smoothed.IsActive && weights[i] > 0 && _term.State.Slopes[i] != 0;

            // A row can make up for the others of a coupled set only in the units that the user gave them.
            double scale = _term.Smoother.CouplesRows ? _term.State.Scales[i] : 1, miss = Miss(i) / scale;
            (weights[i], misses) = pulls ? (weights[i] / (scale * scale), misses + (miss * miss)) : (0, misses);
        }

        _term.Map.ColumnSquares(weights, uniform: false, squares);
        for (int j = 0; j < reaches.Length; j++)
        {
            reaches[j] = squares[j] > 0 ? Math.Max(reaches[j], Math.Sqrt(misses / squares[j])) : reaches[j];
        }
    }

    /// <summary>z − Π(z + μy).</summary>
    private double Miss(int row) => smoothed.Smoothing * (_term.State.Slopes[row] - _term.State.Multipliers[row]);

    private double Relative(int row, double distance)
    {
        double scale = _term.State.Scales[row];
        return _term.State.Weights[row] > 0 ? Relative(distance, Math.Max(_sizes[row], _total / scale), scale) : 0;
    }

    private static double Relative(double distance, double size, double scale) =>
        distance <= Rounding * size ? 0 : (distance - (Rounding * size)) / (UnitShare * Math.Min(size, scale));

    /// <summary>The components of a vector are held to the size of the largest.</summary>
    private void ShareSizes()
    {
        Span<double> first = _sizes.Span[.._term.Rows];
        for (int at = first.Length; at < _sizes.Length; at += first.Length)
        {
            TensorPrimitives.Max(first, _sizes.Span.Slice(at, first.Length), first);
        }

        for (int at = first.Length; at < _sizes.Length; at += first.Length)
        {
            first.CopyTo(_sizes.Span[at..]);
        }
    }

    private void MeasureSpans(Column unknowns, Column probe)
    {
        var random = new SplitMix(0, 0);
        _spans.Span.Clear();
        for (int k = 0; k < Probes; k++)
        {
            WildRows.WriteProbe(unknowns, ref random, probe);
            Column motion = NewtonModel.Motion(_term, probe);
            for (int i = 0; i < _spans.Length; i++)
            {
                _spans[i] = Math.Max(_spans[i], Math.Abs(motion[i]));
            }
        }
    }
}
