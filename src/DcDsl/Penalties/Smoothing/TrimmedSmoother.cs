using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>L1 on all but the K largest rows.</summary>
internal class TrimmedSmoother : Smoother<TrimmedL1>
{
    public TrimmedSmoother(TopThreshold threshold) => (Threshold, Numbers) = (threshold, Constants.Allocate<L1>());

    public TopThreshold Threshold { get; }

    internal override bool HasConcavePart => true;

    internal override bool CouplesRows => true;

    internal override bool IsConvex => Penalty.K == 0;

    internal override int TrimmedRows => Penalty.K;

    private L1 Inner { get; set; }

    internal override void Check(in TrimmedL1 penalty, int rows)
    {
        if (penalty.K >= rows)
        {
            throw Require.Range("K", $"below the number of rows, {rows}", penalty.K);
        }
    }

    internal override void Use(in TrimmedL1 penalty)
    {
        base.Use(in penalty);
        Inner = new L1(penalty.Lambda);
    }

    internal override TrimmedL1 ForSample(double share) => new((int)(Penalty.K * share), Penalty.Lambda);

    internal override void Prepare(double smoothing)
    {
        base.Prepare(smoothing);
        Capping<L1>.Fill(Inner, 0, smoothing, Numbers);
    }

    internal override void Reset() => Threshold.Reset();

    internal override double Steepness(double size) => Penalty.Lambda;

    internal override double Value(RowState rows) => Threshold.Rank(rows.Residuals, Penalty.K)
        ? Penalty.Lambda * Keep(rows, writes: false)
        : double.NaN;

    /// <summary>
    /// The envelope is the largest value over θ of capped_θ − Kλθ, so the last θ gives a lower bound, which is often
    /// enough to refuse a trial step.
    /// </summary>
    internal override double Envelope(RowState rows, double bound)
    {
        if (Penalty.Lambda == 0)
        {
            ClearSlopes(rows);
            return 0;
        }

        double last = Threshold.Last, lower = double.IsFinite(bound) ? Capped(rows, last) : double.NegativeInfinity;
        if (!(lower <= bound))
        {
            return lower;
        }

        double theta = Threshold.Find(rows.Residuals, Penalty.K, Smoothing * Penalty.Lambda);
        return theta == last && double.IsFinite(bound) ? lower : Capped(rows, theta);
    }

    /// <summary>The sum of all but the K largest of the rows' augmented L1 envelopes.</summary>
    internal override double Augmented(RowState rows)
    {
        if (!double.IsFinite(WriteEnvelopes(rows)))
        {
            return double.NaN;
        }

        Threshold.Split.Find(Threshold.Sizes, Penalty.K);
        return Keep(rows, writes: true);
    }

    internal override void Curvature(RowState rows, Column result) =>
        rows.Team.Run(new CurvatureLoop<L1>(Inner, Numbers, rows, result), rows.Count);

    /// <summary>How much the rows kept exceed the smallest ones.</summary>
    internal override double ConcaveGap(RowState rows)
    {
        double least = Value(rows), kept = Penalty.Lambda * KeptSizes(rows);
        return Math.Max(0, kept - (least * (1 + Simd.SumRounding)));
    }

    internal override double ConvexValue(double z) => Inner.Value(z);

    internal override double ConvexProx(double z, double smoothing) => Inner.Prox(z, smoothing);

    internal override void Prox(RowState rows)
    {
        List<int> ignored = [];
        FindIgnored(rows, ignored);
        for (int i = 0, next = 0; i < rows.Count; i++)
        {
            bool free = next < ignored.Count && ignored[next] == i;
            next += free ? 1 : 0;
            rows.Residuals[i] = free ? rows.Residuals[i] : Inner.Prox(rows.Residuals[i], Smoothing);
        }
    }

    /// <summary>Exactly K rows; of tied ones, the first.</summary>
    internal override void FindIgnored(RowState rows, List<int> ignored)
    {
        if (!Threshold.Rank(rows.Residuals, Penalty.K))
        {
            return;
        }

        double border = Threshold.Split.Below;
        int ties = Penalty.K;
        foreach (double size in Threshold.Sizes.Span)
        {
            ties -= size > border ? 1 : 0;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            if (Threshold.Sizes[i] > border || (Threshold.Sizes[i] == border && ties-- > 0))
            {
                ignored.Add(i);
            }
        }
    }

    /// <summary>Writes the rows' augmented envelopes as the values to rank, and returns their sum.</summary>
    internal virtual double WriteEnvelopes(RowState rows) =>
        rows.Team.Run(new AugmentedLoop<L1>(Inner, Numbers, rows, Threshold.Sizes), rows.Count).A;

    /// <summary>Sums the ranked values up to a border, less a share of ties. May write shares and slopes.</summary>
    internal virtual double Keep(RowState rows, bool writes, double border, double tieShare) =>
        rows.Team.Run(new KeepLoop(Threshold.Sizes, border, tieShare, writes ? rows : null), rows.Count).A;

    /// <summary>Sums the ranked values of the rows that were kept.</summary>
    internal virtual double KeptSizes(RowState rows) => rows.Team.Dot(rows.Kept, Threshold.Sizes);

    /// <summary>Writes the slopes under a cap θ. Counts the rows that it flattens, and sums the others.</summary>
    internal virtual Totals Cap(RowState rows, double theta)
    {
        Numbers[Constants.Cap] = theta;
        return rows.Team.Run(new CappedLoop(Numbers, rows), rows.Count);
    }

    internal virtual void ClearSlopes(RowState rows) => rows.Slopes.Span.Clear();

    private double Keep(RowState rows, bool writes) =>
        Keep(rows, writes, Threshold.Split.Below, Threshold.Split.TieShare);

    // A fully trimmed row is worth λθ. Counting those rows, not adding them, keeps a large θ from cancelling digits.
    private double Capped(RowState rows, double theta)
    {
        Totals sums = Cap(rows, theta);
        return sums.A + ((sums.B - Penalty.K) * Penalty.Lambda * theta);
    }

    private readonly struct CappedLoop(Column constants, RowState rows) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column residuals = rows.Residuals, slopes = rows.Slopes, numbers = constants;
            TV sum = default, trimmed = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV z = residuals.Load<TV>(i), value = Capping<L1>.Envelope(numbers, z, out TV slope, out TV flat);
                sum += TV.Choose(flat, z - z, value);
                trimmed += flat & TV.Broadcast(1);
                slopes.Store(i, slope);
            }

            return new(TV.Sum(sum), TV.Sum(trimmed));
        }
    }

    private readonly struct KeepLoop(Column ranked, double below, double tieShare, RowState? rows) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column values = ranked;
            TV border = TV.Broadcast(below), tie = TV.Broadcast(1 - tieShare), sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV value = values.Load<TV>(i);
                TV kept = TV.Choose(TV.Less(value, border), TV.Broadcast(1), TV.Equal(value, border) & tie);
                sum += kept * value;
                if (rows is not null)
                {
                    rows.Kept.Store(i, kept);
                    rows.Slopes.Store(i, kept * rows.ConvexSlopes.Load<TV>(i));
                }
            }

            return new(TV.Sum(sum));
        }
    }
}
