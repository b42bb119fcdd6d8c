using System.CommandLine;
using DcDsl.Cli.Solving;

namespace DcDsl.Cli.Commands;

/// <summary>The options that say which standard errors are wanted.</summary>
internal sealed class ErrorOptions
{
    // Each resample's fit is kept until the last is done.
    private const int MostResamples = 100_000;

    private readonly Option<Wish?> wish = Make.Choice(
        "--standard-errors",
        "Their method. [default: classical or sandwich, where the loss allows it and it is quick]",
        ("classical", Wish.Classical), ("sandwich", Wish.Sandwich), ("bootstrap", Wish.Bootstrap), ("none", Wish.None));

    private readonly Option<int?> resamples = Make.Whole(
        "--resamples", "N", $"How many fits a bootstrap makes. [default: {new UncertaintyOptions().Resamples}]",
        least: 2, MostResamples);

    private readonly Option<bool> profile = Make.Flag("--profile", "Add 95% profile-likelihood intervals.");

    private enum Wish
    {
        Classical,
        Sandwich,
        Bootstrap,
        None,
    }

    public Option[] All => [wish, resamples, profile];

    /// <summary>What to work out, or null for nothing.</summary>
    public ErrorJob? Read(Run run, PenaltyChoice loss)
    {
        Wish? asked = run.Get(wish);
        if (run.Get(resamples) is not null && asked != Wish.Bootstrap)
        {
            throw new InputException("--resamples needs --standard-errors bootstrap.");
        }

        if (run.Get(profile) && asked == Wish.None)
        {
            throw new InputException("--profile cannot go with --standard-errors none.");
        }

        var options = new UncertaintyOptions
        {
            Seed = run.Options.Seed,
            Threads = run.Options.Threads,
            Method = asked switch
            {
                Wish.Classical => UncertaintyMethod.Classical,
                Wish.Sandwich => UncertaintyMethod.Sandwich,
                Wish.Bootstrap => UncertaintyMethod.Bootstrap,
                _ => null,
            },
        };
        options.Resamples = run.Get(resamples) ?? options.Resamples;
        var job = new ErrorJob(options, loss) { Profiles = run.Get(profile) };
        job.CheckMethod(wish.Name);
        return asked == Wish.None ? null : job;
    }
}
