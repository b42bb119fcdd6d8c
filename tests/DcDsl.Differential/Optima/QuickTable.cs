using System.Globalization;
using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;

namespace DcDsl.Differential.Optima;

/// <summary>The checked-in optima of the first seeds of each kind, for tests that run without Python.</summary>
internal static class QuickTable
{
    public static IEnumerable<(int Seed, string Fingerprint, Reference Reference)> Read(bool constrained) =>
        from line in File.ReadLines(FilePath(constrained))
        where !line.StartsWith('#')
        let cells = line.Split('\t')
        select ((int)Number(cells[0]), cells[1], new Reference(Number(cells[2]), Number(cells[3])));

    public static void Write(Oracle oracle, int first, int count)
    {
        List<string> lines =
        [
            $"# dotnet run -c Release --project tests/DcDsl.Differential -- {first} {count} --table",
            "# seed\tfingerprint\toptimum\trounding",
        ];
        foreach (int seed in Enumerable.Range(first, count))
        {
            var made = Case.From(seed);
            Reference best = oracle.Ask(seed, made)[0].Reference;
            lines.Add($"{seed}\t{new Question(made).Fingerprint}\t{best.Optimum:R}\t{best.Rounding:0.00e0}");
        }

        File.WriteAllText(FilePath(first >= Constrained.FirstSeed), string.Join('\n', lines) + '\n');
    }

    private static string FilePath(bool constrained) =>
        Path.Join(Folders.Project, constrained ? "constrained-optima.tsv" : "optima.tsv");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
