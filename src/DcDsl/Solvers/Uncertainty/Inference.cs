using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>Decides which unknowns can have errors at the current point, and runs the method that gives them.</summary>
internal sealed class Inference
{
    // The multiplications of a dense factor that takes about a second. Up to there its further digits are worth having.
    private const double QuickWork = 1e9;

    private readonly Evaluator _sum;
    private readonly HeldUnknowns _held;
    private readonly UncertaintyOptions _options;
    private readonly TermRoles _roles;
    private readonly UncertaintyMethod _method;
    private readonly LossRows[] _losses;
    private readonly NoErrorReason[] _reasons;
    private readonly bool[] _chosen;
    private readonly int _rows;
    private int? _freedom;
    private double _scale = double.NaN;

    public Inference(Evaluator sum, UncertaintyOptions options)
    {
        (_sum, _options, _roles) = (sum, options, new TermRoles(sum));
        _method = _roles.Choose(options);
        _chosen = [.. Enumerable.Repeat(options.Unknowns is null, sum.Unknowns)];
        foreach (int j in options.Unknowns ?? [])
        {
            _chosen[Require.Index(j, sum.Unknowns, nameof(options.Unknowns))] = true;
        }

        _held = HeldUnknowns.Find(sum);
        _losses = Array.ConvertAll(_roles.Losses, term => new LossRows(term));
        _reasons = [.. _held.Constrained.Select(isHeld => isHeld ? NoErrorReason.Constrained : NoErrorReason.None)];
        _rows = _losses.Sum(loss => loss.IsUsed.Count(isUsed => isUsed));
    }

    private bool HasKnownScale => _method == UncertaintyMethod.Classical && _roles.HasKnownScale;

    private IEnumerable<int> All => Enumerable.Range(0, _sum.Unknowns);

    public Uncertainty Estimate(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] x = _sum.X.Span.ToArray();
        Spread spread = FindSpread(cancellation);
        Refuse(spread.Unstable, NoErrorReason.Unstable);
        Refuse(All, spread.Refusal);
        if (spread.Refusal == NoErrorReason.None && _sum.Spheres is { } spheres)
        {
            // With a pivot held, the length of a sphere takes up its moves, and it is as sure as the other fields.
            spread = spread.Project(spheres, x);
            Refuse(spheres.Around(j => _reasons[j] != NoErrorReason.None), NoErrorReason.Undetermined);
        }

        Refuse(All.Where(j => !_chosen[j]), NoErrorReason.NotChosen);
        return new Uncertainty(x, _reasons, spread.Entry)
        {
            Method = _method,
            RowsUsed = _losses.Sum(loss => loss.IsUsed.Count(isUsed => isUsed) / loss.Term.Width),
            DegreesOfFreedom = _freedom,
            ResidualScale = _scale,
            HasKnownScale = HasKnownScale,
        };
    }

    private Spread FindSpread(CancellationToken cancellation)
    {
        if (_roles.IsPenalised)
        {
            return Spread.None(NoErrorReason.Penalised);
        }

        // A sphere's fields get their errors together.
        int[] wanted = [.. All.Where(j => _chosen[j]).Union(_sum.Spheres?.Around(j => _chosen[j]) ?? []).Order()];
        if (_held.AreTooMany || Inform(wanted) is not { } information)
        {
            return Spread.None(NoErrorReason.TooLarge);
        }

        if (!information.IsFinite)
        {
            return Spread.None(NoErrorReason.NotAtMinimum);
        }

        Refuse(information.Factor(), NoErrorReason.Undetermined);
        if (_method != UncertaintyMethod.Bootstrap
            && Array.Exists(_roles.Losses, term => term is { Width: > 1, IsAffine: false }))
        {
            Refuse(new LossHessian(information, cancellation).Turning(), NoErrorReason.Undetermined);
        }

        int freedom = _rows - information.Rank;
        (_freedom, _scale) = (freedom, NoiseScale.Of(_roles, _losses, information.Rank, freedom));
        if (!_reasons.Contains(NoErrorReason.None) || (freedom <= 0 && !HasKnownScale))
        {
            return Spread.None(NoErrorReason.NoDegreesOfFreedom);
        }

        if (!Array.TrueForAll(_roles.Losses, Resampler.Suits))
        {
            return Spread.None(NoErrorReason.CoupledRows);
        }

        double inflation = (double)_rows / freedom;
        Spread spread = _method switch
        {
            UncertaintyMethod.Classical =>
                ClassicalCovariance.Estimate(information, _roles, NoiseScale.Dispersion(_roles, freedom), wanted),
            UncertaintyMethod.Sandwich => SandwichCovariance.Estimate(information, inflation, wanted, cancellation),
            _ => new Bootstrap((Design)information, _options, cancellation).Estimate(),
        };

        if (_roles.HasKnownScale && spread.Refusal == NoErrorReason.None
            && Array.Exists(_roles.Losses, CountRows.HasCounts))
        {
            double dispersion = NoiseScale.Dispersion(_roles, freedom);
            int[] held = [.. FisherWeights.FindHeld(information, j => spread.Entry(j, j) / dispersion)];
            _freedom += held.Count(j => _reasons[j] == NoErrorReason.None);
            Refuse(held, NoErrorReason.Constrained);
        }

        // Its columns point into memory that only it keeps alive.
        GC.KeepAlive(information);
        return spread;
    }

    /// <summary>
    /// The dense factor while that is quick, or the only one that the method can use. Null if none fits.
    /// </summary>
    private Information? Inform(int[] wanted)
    {
        bool fits = _sum.Unknowns <= Uncertainty.MostUnknowns && Array.TrueForAll(_roles.Losses, MapEntries.Fit);
        bool isQuick = (double)_rows * _sum.Unknowns * _sum.Unknowns <= QuickWork;
        bool isFew = _options.Unknowns is not null && wanted.Length <= Uncertainty.MostUnknowns;
        return !(fits && isQuick)
            && (_method == UncertaintyMethod.Classical || (_method == UncertaintyMethod.Sandwich && isFew))
            && SparseInformation.For(_sum, _losses, _held) is { } sparse
                ? sparse
                : fits ? new Design(_sum, _losses, _held) : null;
    }

    /// <summary>The first reason that an unknown is given stands.</summary>
    private void Refuse(IEnumerable<int> unknowns, NoErrorReason reason)
    {
        foreach (int j in unknowns.Where(j => _reasons[j] == NoErrorReason.None))
        {
            _reasons[j] = reason;
        }
    }
}
