using DcDsl.NonconvexSuite;

if (args is not [var name, var from, var many, .. var flags]
    || Array.FindAll(Kind.All, kind => name == "all" || kind.Name == name) is not [_, ..] kinds
    || !int.TryParse(from, out int first) || !int.TryParse(many, out int count) || first < 0 || count < 1
    || flags.Except(["--no-descent"]).Any())
{
    Console.Error.WriteLine(
        $"Usage: all|{string.Join('|', Kind.All.Select(kind => kind.Name))} FIRST COUNT [--no-descent]\n"
        + "Solves the planted problems of so many seeds, and lists those that end above their target, falsely or\n"
        + "without converging. The local descent that finds false answers takes most of the time.");
    return 2;
}

bool passes = true;
foreach (Kind kind in kinds)
{
    List<Outcome> outcomes = [];
    foreach (int seed in Enumerable.Range(first, count))
    {
        outcomes.Add(new(kind, seed, descends: flags is []));
        if (outcomes[^1] is not { Reaches: true, HasConverged: true, IsFalse: false })
        {
            Console.WriteLine(outcomes[^1]);
        }
    }

    (int reached, int falsely) = (outcomes.Count(one => one.Reaches), outcomes.Count(one => one.IsFalse));
    IEnumerable<string> misses =
        outcomes.Where(one => !one.Reaches).CountBy(one => one.Penalty).Select(pair => $"{pair.Key} {pair.Value}");
    Console.WriteLine(
        $"Of {count} {kind.Name}, {reached} reached the target and {outcomes.Count(one => one.HasConverged)} "
        + $"converged{(flags is [] ? $", {falsely} falsely" : "")}. "
        + $"Misses: {string.Join(", ", misses.DefaultIfEmpty("none"))}. "
        + $"The median took {outcomes.Select(one => one.Time.TotalMilliseconds).Order().ElementAt(count / 2):F1} ms.");
    passes &= falsely == 0 && reached >= kind.Rate * count;
}

return passes ? 0 : 1;
