using DcDsl.CurveSuite;

namespace DcDsl.NonconvexSuite;

/// <summary>A curve with up to a fifth of its rows spoilt, for <c>Solve</c> from an ordinary guess.</summary>
internal sealed class CurveCase : Case
{
    private readonly Family _family;
    private readonly double[] _t, _y, _start;

    public CurveCase(int seed)
        : base(seed, Flat.Losses)
    {
        string name = Draw.OneOf("Decay", "Gaussian", "TwoGaussians", "Sigmoid", "Ringing");
        _family = Family.All.Single(family => family.Name == name);
        Planted = [.. _family.Parameters.Select(one => one.Beside(one.Typical, 0.6 * Draw.Normal()))];
        _start = [.. _family.Parameters.Select((one, j) => one.Beside(Planted[j], Draw.Normal()))];
        int rows = Draw.Whole(30, 90);
        _t = [.. Enumerable.Range(0, rows).Select(i => 10 * (i + 0.5) / rows)];
        _y = Array.ConvertAll(_t, t => _family.Residual(Planted, t, 0, 0));
        bool areSpikes = Draw.Has("spikes", 0.5);
        int[] bad = Draw.Some(Draw.Whole(1, rows / 5), rows);
        Spoil(_y, Draw.Size(0.005, 0.1), bad, _ => (areSpikes ? 1 : Draw.Sign()) * Draw.Size(1, 10));
    }

    public override Answer Solve<TPenalty>(TPenalty penalty)
    {
        Problem problem = _family.Name switch
        {
            "Decay" => new Decay<TPenalty>(_t, _t, _y, penalty),
            "Gaussian" => new Gaussian<TPenalty>(_t, _t, _y, penalty),
            "TwoGaussians" => new TwoGaussians<TPenalty>(_t, _t, _y, penalty),
            "Sigmoid" => new Sigmoid<TPenalty>(_t, _t, _y, penalty),
            _ => new Ringing<TPenalty>(_t, _t, _y, penalty),
        };
        return Answer.Of(problem, _start, searches: false);
    }

    protected override double[] Residuals(double[] x) => [.. _t.Select((t, i) => _family.Residual(x, t, 0, _y[i]))];
}
