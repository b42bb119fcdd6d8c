using System.Numerics;

namespace DcDsl.Models;

/// <summary>A model on one set of readings, as a problem whose first term is the loss.</summary>
internal abstract class Statement(Readings readings)
{
    public Readings Readings => readings;

    /// <summary>Where to begin, or null for the spectral start of a search.</summary>
    public abstract Complex[]? Start { get; }

    /// <summary>The typical residual there, if it is known.</summary>
    public virtual double? StartMiss => null;

    /// <summary>Null where all rows converge together.</summary>
    public virtual Stragglers? Stragglers => null;

    /// <summary>The cap follows no residuals under this share of the data, here well clear of rounding.</summary>
    public virtual double Resolution => 1e-9;

    /// <summary>The tolerance, unless the user gives one.</summary>
    public virtual double? Tolerance => null;

    /// <summary>The problem under a loss on the amplitudes, or under <see cref="Poisson"/> on the counts.</summary>
    public Problem Create<TLoss>(TLoss loss, Schedule schedule)
        where TLoss : struct, IPenalty<TLoss>
    {
        Problem problem = loss is Poisson ? DeclareCounts() : Declare(loss);
        if (loss is Poisson counts)
        {
            problem.Terms[0].Weight = counts.Lambda;
        }

        // Setting a schedule takes its memory anew.
        if (schedule is not AdaptiveSchedule { Step: StepKind.Automatic })
        {
            problem.Schedule = schedule;
        }

        if (readings.Weights is { } weights)
        {
            problem.Terms[0].SetRowWeights(weights);
        }

        return problem;
    }

    /// <summary>What a row's residual has to be multiplied by to be an amplitude.</summary>
    public virtual double Unit(int row) => 1;

    /// <summary>Fits the other terms to residuals of this typical size.</summary>
    public virtual void Expect(Problem problem, double typical)
    {
    }

    /// <summary>The signal that the unknowns stand for.</summary>
    public virtual Complex[] Signal(Complex[] x) => x;

    protected abstract Problem DeclareCounts();

    protected abstract Problem Declare<TLoss>(TLoss loss)
        where TLoss : struct, IPenalty<TLoss>;
}
