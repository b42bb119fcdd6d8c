using System.Text;
using System.Text.Json;

namespace DcDsl.Cli.Tests;

/// <summary>What one run of the tool gave.</summary>
internal sealed record Outcome(int ExitCode, byte[] Bytes, string Error)
{
    public string Output => Encoding.UTF8.GetString(Bytes);

    /// <summary>The JSON of a run that must have succeeded.</summary>
    public JsonElement Json
    {
        get
        {
            Assert.True(ExitCode == 0, Error);
            return JsonSerializer.Deserialize<JsonElement>(Bytes);
        }
    }

    public string? Status => Json.GetProperty("status").GetString();

    public double Number(string name) => Json.GetProperty(name).GetDouble();

    public double[] Numbers(string name) =>
        [.. Json.GetProperty(name).EnumerateArray().Select(item => item.GetDouble())];

    public string[] Texts(string name) =>
        [.. Json.GetProperty(name).EnumerateArray().Select(item => item.GetString()!)];

    /// <summary>The run succeeded, and said all this on standard error.</summary>
    public void AssertSaid(params string[] fragments)
    {
        Assert.True(ExitCode == 0, Error);
        Assert.All(fragments, fragment => Assert.Contains(fragment, Error, StringComparison.Ordinal));
    }

    public void AssertRefused(params string[] fragments)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Output}");
        Assert.Empty(Bytes);
        Assert.All(fragments, fragment => Assert.Contains(fragment, Error, StringComparison.Ordinal));
    }
}

/// <summary>A temporary folder, and runs of the tool in this process.</summary>
public abstract class Workspace : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dcdsl-");

    protected byte[] StandardInput { get; set; } = [];

    protected CancellationToken Interrupt { get; set; }

    protected string[] FileNames =>
        [.. folder.EnumerateFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= tolerance);

    protected string PathOf(string name) => Path.Join(folder.FullName, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>
    /// Runs a command line in which ~/ is this folder, data/ the shared data, and samples/ and fixtures/ themselves.
    /// </summary>
    private protected Outcome Run(string line)
    {
        string[] arguments =
            Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => word.Split('/', 2) switch
        {
            ["~", var name] => PathOf(name),
            ["data", var name] => SharedData.PathOf(name),
            ["fixtures", var name] => Fixture.PathOf(name),
            ["samples", _] => Path.Join(SharedData.Repository, "examples", word),
            _ => word,
        });
        using var output = new MemoryStream();
        using var error = new StringWriter();
        int code =
            Tool.Run(arguments, new Terminal(new MemoryStream(StandardInput), output, error) { Interrupt = Interrupt });
        return new Outcome(code, output.ToArray(), error.ToString());
    }
}
