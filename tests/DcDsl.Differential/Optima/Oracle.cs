using System.Diagnostics;
using System.Text.Json;
using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;

namespace DcDsl.Differential.Optima;

/// <summary>The points of independent solvers: from the cache, or from Python, started when first needed.</summary>
internal sealed class Oracle : IDisposable
{
    /// <summary>A point counts only if it misses no constraint by more than a long sum's rounding.</summary>
    private const double MostViolation = 1e-14;

    private Process? _python;

    /// <summary>Each solver's point as a reference, the strictest first. There are none if it has no point.</summary>
    public (string Solver, Reference Reference)[] Ask(int seed, Case made)
    {
        var question = new Question(made);
        string path = Path.Join(Folders.Cache, $"{seed}-{question.Fingerprint}.json");
        if (!File.Exists(path))
        {
            // Another run can share the cache, and must never see half a file.
            string draft = $"{path}.{Environment.ProcessId}";
            Directory.CreateDirectory(Folders.Cache);
            File.WriteAllText(draft, Solve(question));
            File.Move(draft, path, overwrite: true);
        }

        Reply reply = JsonSerializer.Deserialize<Reply>(File.ReadAllText(path), Question.Format)!;
        return reply.Infeasible ? [("HiGHS", Reference.Infeasible)] : Rank(made, reply);
    }

    public void Dispose()
    {
        _python?.StandardInput.Close();
        _python?.WaitForExit();
        _python?.Dispose();
    }

    private static (string Solver, Reference Reference)[] Rank(Case made, Reply reply)
    {
        Part[] parts = made.Parts();
        return
        [
            .. from point in reply.Points
               where Feasibility.IsWithinBounds(made.Region, point.Value)
                   && Feasibility.Violation(made.Region, point.Value) <= MostViolation
               let reference = new Reference(
                   Objective.At(parts, point.Value), Objective.Rounding(parts, point.Value), reply.HighsSeconds)
               where double.IsFinite(reference.Optimum + reference.Rounding)
               orderby reference.Optimum + reference.Rounding
               select (point.Key, reference),
        ];
    }

    private string Solve(Question question)
    {
        string program = Environment.GetEnvironmentVariable("DCDSL_PYTHON") ?? "/usr/bin/python3";
        _python ??= Process.Start(new ProcessStartInfo(program, [Path.Join(Folders.Project, "oracle", "main.py")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1" },
        })!;
        _python.StandardInput.WriteLine(question.Text);
        return _python.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException("The oracle ended without an answer. It needs NumPy and SciPy.");
    }

    private sealed record Reply(Dictionary<string, double[]> Points, double? HighsSeconds, bool Infeasible);
}
