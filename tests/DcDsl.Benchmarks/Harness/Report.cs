using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DcDsl.Benchmarks;

/// <summary>Writes Markdown to standard output, each line as soon as it is measured.</summary>
internal sealed class Report(bool isSmoke)
{
    private static readonly string[] Comparison =
        ["Work", "Against", "Ours", "Theirs", "Ratio", "Target", "Result", "Our accuracy", "Their accuracy"];

    private readonly List<string> _notes = [];
    private readonly SortedSet<string> _peers = [];
    private string[] _header = [];

    /// <summary>Adds a comparison.</summary>
    /// <param name="work">What was solved.</param>
    /// <param name="ours">Our side.</param>
    /// <param name="theirs">The other side.</param>
    /// <param name="target">The least ratio of their time to ours.</param>
    /// <param name="defaults">Our side with default options, where <paramref name="ours"/> was tuned. If
    /// it is no slower, it stands alone.</param>
    /// <param name="asAccurate">A further condition on our answer.</param>
    public void Compare(
        string work, Entry ours, Entry theirs, double target, Entry? defaults = null, bool asAccurate = true)
    {
        if (defaults is { ReachesGoal: true } && defaults.Seconds <= ours.Seconds)
        {
            (ours, defaults) = (defaults, null);
        }

        string Both(Func<Entry, string> cell) => cell(ours) + (defaults is null ? "" : $" (default {cell(defaults)})");

        bool ran = theirs.Skipped is null;
        string result = !ran ? $"skipped: {theirs.Skipped}"
            : isSmoke ? "started"
            : !ours.ReachesGoal || !asAccurate ? "**missed** (accuracy)"
            : theirs.Seconds / ours.Seconds >= target ? "met" : "**missed**";
        Line(Comparison,
        [
            work,
            theirs.Contender.Name,
            Both(entry => Format.Time(entry.Seconds)),
            ran ? Format.Time(theirs.Seconds) : "",
            ran ? Both(entry => $"{Format.Digits(theirs.Seconds / entry.Seconds)}×") : "",
            $"{target}×",
            result,
            Both(Accuracy),
            ran ? Accuracy(theirs) : "",
        ]);
    }

    /// <summary>Adds a line to the table with this header, which it begins if need be.</summary>
    public void Line(string[] header, string[] cells)
    {
        if (header != _header)
        {
            _header = header;
            Console.WriteLine();
            Write(header);
            Write(header.Select(_ => "---"));
        }

        Write(cells);
    }

    public void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    public void Peer(string version) => _peers.Add(version);

    public void End()
    {
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256
            : Vector128.IsHardwareAccelerated ? 128 : 64;
        Console.WriteLine();
        Console.WriteLine($"- Hardware: {Processor()}, {Environment.ProcessorCount} cores, {bits}-bit SIMD; "
            + $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}.");
        if (_peers.Count > 0)
        {
            Console.WriteLine($"- Peers: {string.Join("; ", _peers)}.");
        }

        _notes.ForEach(note => Console.WriteLine($"- {note}"));
        if (isSmoke)
        {
            Console.WriteLine("- This was a smoke run on small inputs: its times mean nothing.");
        }
    }

    private static string Accuracy(Entry entry) => entry.Accuracy + (entry.ReachesGoal ? "" : ", short of the goal");

    private static void Write(IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    private static string Processor()
    {
        const string Info = "/proc/cpuinfo";
        string[][] fields = File.Exists(Info)
            ? [.. File.ReadLines(Info).Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))]
            : [];
        string? Field(string name) => fields.FirstOrDefault(field => field[0] == name)?[^1];
        return Field("model name") is { } model
            ? $"{model} (family {Field("cpu family")}, model {Field("model")})"
            : $"{RuntimeInformation.ProcessArchitecture}";
    }
}
