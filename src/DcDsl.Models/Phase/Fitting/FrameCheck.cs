namespace DcDsl.Models;

/// <summary>
/// Finds the frames that are wrong as a whole, such as dark, saturated or swapped ones: a fit misses most of their
/// pixels by far more than it misses those of other frames that are about as bright.
/// </summary>
internal sealed class FrameCheck
{
    // Enough pixels for a frame's median to a few percent, and the fewest that say anything about it.
    private const int SampledPixels = 255;
    private const int FewestPixels = 24;

    // A frame is compared with so many others. A quarter of them may be wrong too.
    private const int MostPeers = 12;
    private const int FewestPeers = 3;

    // On a scale of logarithms, the fence is as far above the peers' upper quartile as that is above their median, and
    // this factor further. So frames that differ by nature, as at the edge of the bright field, widen it.
    private const double Fence = 2.5;

    // A frame that is missed by less than this share of its brightness is right, however exact the others are.
    private const double LeastError = 0.01;

    // Where so many photons are expected, none arrives less than once in 100,000 frames.
    private const int SurePhotons = 12;

    private readonly (int Index, int[] Rows, double[] Amplitudes, double Level, int Lit)[] _frames;
    private readonly HashSet<int> _cleared = [];

    /// <summary>Samples the frames, before any is left out.</summary>
    public FrameCheck(Readings readings, int frameLength) => _frames =
    [
        .. from index in Enumerable.Range(0, readings.Amplitudes.Length / frameLength)
           let rows = readings.Sample(index * frameLength, frameLength, SampledPixels)
           where rows.Length >= FewestPixels
           let amplitudes = Array.ConvertAll(rows, row => readings.Amplitudes[row])
           let lit = readings.Sample(index * frameLength, frameLength, SurePhotons, isLit: true).Length == 0
               ? 0
               : Math.Max(1, (int)((long)rows.Count(readings.IsLit) * frameLength / rows.Length))
           select (index, rows, amplitudes, Medians.Of([.. amplitudes]), lit),
    ];

    /// <summary>
    /// The few frames, if any, that hold the greatest value of all in most pixels. One frequency can explain such a
    /// frame, so it is judged by a fit of the others.
    /// </summary>
    public int[] Saturated()
    {
        double most = _frames.Select(frame => frame.Amplitudes.Max()).DefaultIfEmpty().Max();
        int[] full = [.. _frames.Where(frame => frame.Level == most).Select(frame => frame.Index)];
        bool hasOthers = _frames.Any(frame => frame.Level < most && frame.Amplitudes.Max() > LeastError * most);
        return hasOthers && 4 * full.Length <= _frames.Length ? full : [];
    }

    /// <summary>The wrong frames, in order. One that the fit left out may be cleared by it, for good.</summary>
    /// <param name="gauge">It has looked at the fit.</param>
    /// <param name="leftOut">The frames that the fit did not see.</param>
    public int[] Wrong(Gauge gauge, int[] leftOut)
    {
        Verdict[] all = Array.ConvertAll(_frames, frame =>
        {
            bool isOut = leftOut.Contains(frame.Index);
            double[] predicted =
                [.. frame.Rows.Zip(frame.Amplitudes, (row, amplitude) => gauge.Error(row) + (isOut ? 0 : amplitude))];
            double error = Medians.Of([.. predicted.Zip(frame.Amplitudes, (a, b) => Math.Abs(a - b))]);
            return new Verdict(frame.Index, error, Math.Max(frame.Level, Medians.Of(predicted)), frame.Lit);
        });
        Verdict[] fitted = Array.FindAll(all, frame => !leftOut.Contains(frame.Index));
        Verdict[] wrong =
            Array.FindAll(all, frame => frame.Level > 0 && !_cleared.Contains(frame.Index) && IsWrong(frame, fitted));
        _cleared.UnionWith(leftOut.Except(wrong.Select(frame => frame.Index)));

        // A wrong frame spoils the fit of its neighbours, so the lesser suspects wait for a fit without it.
        double worst = wrong.Intersect(fitted).Select(frame => frame.Error / frame.Level).DefaultIfEmpty().Max();
        return
        [
            .. wrong.Where(frame => leftOut.Contains(frame.Index) || 2 * frame.Error >= worst * frame.Level)
                .Select(frame => frame.Index),
        ];
    }

    private static bool IsWrong(Verdict frame, Verdict[] fitted)
    {
        Verdict[] peers =
        [
            .. fitted.Where(other => other.Index != frame.Index)
                .OrderBy(other => Math.Abs(Math.Log(other.Level / frame.Level))).Take(MostPeers),
        ];
        if (peers.Length < FewestPeers)
        {
            return false;
        }

        int spared = (peers.Length + 1) / 4;
        double[] errors = [.. peers.Select(peer => peer.Error).Order()];
        (double median, double upper) = (errors[(errors.Length - 1) / 2], errors[^(spared + 1)]);
        bool isMissed = frame.Error > LeastError * frame.Level
            && frame.Error > Fence * upper * (median > 0 ? upper / median : 1);

        // Dim frames are mostly dark anyway, so a blank one shows only in its count of photons.
        return isMissed || (frame.Lit == 0 && SurePhotons <= peers
            .Select(peer => peer.Lit * Math.Pow(Math.Min(frame.Level / peer.Level, 1), 2)).Order().ElementAt(spared));
    }

    /// <summary>A frame's median error, the greater of its two median amplitudes, and its lit pixels.</summary>
    private readonly record struct Verdict(int Index, double Error, double Level, int Lit);
}
