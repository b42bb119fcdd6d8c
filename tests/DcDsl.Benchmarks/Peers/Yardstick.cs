using System.Text;
using System.Text.RegularExpressions;

namespace DcDsl.Benchmarks;

/// <summary>The C program in <c>../shared/baselines</c>, which draws its own trials and times its own solves.</summary>
internal static partial class Yardstick
{
    /// <summary>Its answer is the fraction of the trials that it solved.</summary>
    public static Contender Of(Session session, string name, int mode, string loss, int trials) => new(name, _ =>
    {
        using Child child = new(
            Compile(session),
            [$"{mode}", $"{trials}", $"{Trial.Outliers}", $"{Trial.Rows}", $"{Trial.Columns}", $"{Trial.Omega}"]);
        if (Math.Abs(Format.Parse(child.ReadLine()) - new Trial(0).ColumnMajor[0]) > 1e-12)
        {
            throw new InvalidOperationException("The C program draws other trials than ours.");
        }

        // It goes through six losses on one line, and is stopped after the one that we want.
        StringBuilder text = new();
        for (int next; (next = child.Output.Read()) >= 0;)
        {
            text.Append((char)next);
            if (next == '#'
                && Cell().Matches(text.ToString()).FirstOrDefault(m => m.Groups[1].Value == loss) is { } cell)
            {
                double Field(int group) => Format.Parse(cell.Groups[group].Value);
                return new(Field(3) / 1000, [Field(2) / 100], PhaseRows.Counts(Field(4), Field(5)));
            }
        }

        throw new InvalidOperationException($"The C program printed no result for {loss}: {text}");
    })
    { IsPeer = true, IsManaged = false };

    private static string Compile(Session session)
    {
        string program = Path.Combine(session.Folder, "phase");
        if (!File.Exists(program))
        {
            string folder = Path.GetDirectoryName(Locations.Shared("baselines/phase.c"))!;
            string source = Peer.Source("yardstick.c");
            Child.Build(
                "phase.c", "gcc", "-O3", "-march=native", "-ffast-math", "-I", folder, source, "-o", program, "-lm");
        }

        return program;
    }

    [GeneratedRegex(@"\| (\S+) +(\S+)% (\S+)ms it(\d+) ev(\d+)#")]
    private static partial Regex Cell();
}
