using System.CommandLine;
using BenchmarkDotNet.Running;
using DcDsl.Benchmarks;

if (args is ["kernels", .. var rest])
{
    var summaries = BenchmarkSwitcher.FromAssembly(typeof(Catalogue).Assembly)
        .Run(rest is [] ? ["--filter", "*"] : rest);
    return summaries.Any(each => each.HasCriticalValidationErrors || each.Reports.Any(run => !run.Success)) ? 1 : 0;
}

if (args is [Scaling.Verb, var kind, var size])
{
    Scaling.Measure(kind, Format.Parse(size));
    return 0;
}

if (args is [DiffractionScaling.Verb, var side])
{
    DiffractionScaling.Measure((int)Format.Parse(side));
    return 0;
}

Argument<string[]> names = new("rows")
{
    Description = $"Rows, or the beginnings of their names. The default is all: {Catalogue.Names}.",
};
Option<bool> ours = new("--ours") { Description = "Run no peers." };
Option<bool> smoke = new("--smoke") { Description = "Only check that each row starts: small inputs, no peers." };
Option<int> rounds = new("--rounds") { Description = "The fewest timed rounds.", DefaultValueFactory = _ => 3 };
Option<bool> verbose = new("--verbose") { Description = "Show every setting and variant that is tried." };
RootCommand command = new("Times DcDsl beside its peers. 'kernels [options]' runs BenchmarkDotNet instead.")
{
    names, ours, smoke, rounds, verbose,
};
command.SetAction(line =>
{
    using Session session = new()
    {
        IsSmoke = line.GetValue(smoke),
        RunsPeers = !line.GetValue(smoke) && !line.GetValue(ours),
        Rounds = Math.Max(1, line.GetValue(rounds)),
        IsVerbose = line.GetValue(verbose),
    };
    return Catalogue.Run(session, line.GetValue(names) ?? []);
});
return command.Parse(args).Invoke();
