namespace DcDsl.Cli.Solving;

/// <summary>Work that needs the type of a loss.</summary>
internal interface ILossJob<out TResult>
{
    TResult Run<TLoss>(TLoss loss)
        where TLoss : struct, IPenalty<TLoss>;
}

/// <summary>Work that needs the types of a loss and a penalty.</summary>
internal interface IPenalisedJob<out TResult>
{
    TResult Run<TLoss, TPenalty>(TLoss loss, PenaltyChoice<TPenalty> penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>;
}

/// <summary>
/// A penalty chosen at run time. It hands its struct to a generic job, which so gets specialised code.
/// </summary>
internal abstract class PenaltyChoice
{
    public abstract TResult AsLoss<TResult>(ILossJob<TResult> job);

    public abstract TResult AsLoss<TResult>(PenaltyChoice penalty, IPenalisedJob<TResult> job);

    public abstract TResult AsPenalty<TLoss, TResult>(TLoss loss, IPenalisedJob<TResult> job)
        where TLoss : struct, IPenalty<TLoss>;

    /// <summary>Refuses a trimmed penalty that would leave out everything, in the terms of the command line.</summary>
    public void CheckFor(string option, long count, string things)
    {
        if (this is PenaltyChoice<TrimmedL1> { Value.K: var k } && k >= count)
        {
            throw new InputException($"{option}: k is {k}, but must be less than the number of {things}, {count}.");
        }
    }
}

/// <summary>A chosen penalty and its type.</summary>
/// <param name="lambda">The λ that the user gave.</param>
/// <param name="at">The same penalty at any λ.</param>
internal sealed class PenaltyChoice<T>(double lambda, Func<double, T> at) : PenaltyChoice
    where T : struct, IPenalty<T>
{
    public T Value { get; } = at(lambda);

    public double Lambda { get; } = lambda;

    public Func<double, T> At => at;

    public override TResult AsLoss<TResult>(ILossJob<TResult> job) => job.Run(Value);

    public override TResult AsLoss<TResult>(PenaltyChoice penalty, IPenalisedJob<TResult> job) =>
        penalty.AsPenalty(Value, job);

    public override TResult AsPenalty<TLoss, TResult>(TLoss loss, IPenalisedJob<TResult> job) => job.Run(loss, this);
}
