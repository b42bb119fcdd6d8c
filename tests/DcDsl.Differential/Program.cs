using DcDsl;
using DcDsl.Differential;
using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;
using DcDsl.Differential.Optima;
using DcDsl.Differential.Planted;
using DcDsl.Differential.Solving;

if (Arguments.Parse(args) is not Arguments arguments)
{
    Console.Error.WriteLine(Arguments.Usage);
    return 2;
}

using var oracle = new Oracle();
if (arguments.Table)
{
    QuickTable.Write(oracle, arguments.First, arguments.Count);
    return 0;
}

var tally = new Tally();
foreach (int seed in Enumerable.Range(arguments.First, arguments.Count))
{
    if (seed >= Families.Degenerate)
    {
        SolvePlanted(seed);
        continue;
    }

    var made = Case.From(seed);
    if (!arguments.Keeps($"{made.Recipe}"))
    {
        continue;
    }

    (string Solver, Reference Reference)[] answers = oracle.Ask(seed, made);
    if (answers is [])
    {
        Console.WriteLine($"{seed,5} [Unjudged] {made.Recipe} {made.Size}: the oracle has no usable point");
        continue;
    }

    Reference best = answers[0].Reference;
    if (arguments.OracleOnly)
    {
        IEnumerable<string> reached = answers.Select(answer => $"{answer.Solver} {answer.Reference.Optimum:G12}");
        Console.WriteLine($"{seed,5} {made.Recipe} {made.Size}: {string.Join(", ", reached)} ± {best.Rounding:0.0e0}");
        continue;
    }

    var verdict = new Verdict(seed, made, Attempt.Timed(made, arguments.Trace ? Print : null), best);
    tally.Add(verdict.Findings, verdict.Attempt);
    if (verdict.Findings != Findings.None || arguments.Trace)
    {
        Console.WriteLine(verdict);
    }
}

if (!arguments.OracleOnly)
{
    Console.WriteLine(tally);
}

return tally.Passed ? 0 : 1;

void SolvePlanted(int seed)
{
    Plant[] plants = Families.From(seed);
    if (!arguments.Keeps(plants[0].Description))
    {
        return;
    }

    using var timeout = new CancellationTokenSource(Attempt.Patience);
    foreach (PlantedVerdict verdict in PlantedVerdict.Of(seed, plants, arguments.Trace ? Print : null, timeout.Token))
    {
        tally.Add(verdict.Findings, verdict.Attempt, verdict.ColdIterations);
        if (verdict.Findings is not (Findings.None or Findings.Hidden) || arguments.Trace)
        {
            Console.WriteLine(verdict);
        }
    }
}

static void Print(SolveProgress step) => Console.WriteLine(
    $"{step.Iteration,9}  surrogate {step.Surrogate,-22:G15} gradient {step.GradientNorm,-9:0.00e0} "
    + $"smoothing {step.Smoothing,-9:0.00e0} step {step.StepSize:0.00e0}");
