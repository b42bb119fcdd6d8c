using System.Globalization;

namespace DcDsl.Testing;

/// <summary>The public data sets, which live beside the checkout in <c>../shared/data</c>.</summary>
internal static class SharedData
{
    /// <summary>The folder that holds the solution file.</summary>
    public static string Repository { get; } = FindRepository();

    /// <summary>The path of a data file. Skips the test where the data is absent, and fails it on CI.</summary>
    public static string PathOf(string name)
    {
        string folder = Path.GetFullPath(Path.Combine(Repository, "..", "shared", "data"));
        if (!Directory.Exists(folder))
        {
            Assert.False(Environment.GetEnvironmentVariable("CI") == "true", $"CI needs the data in {folder}.");
            Assert.Skip($"{folder} is absent.");
        }

        return Path.Combine(folder, name);
    }

    /// <summary>The rows of a clean comma-separated file of numbers, after its header if it has one.</summary>
    public static double[][] Rows(string name) =>
    [
        .. File.ReadLines(PathOf(name))
            .Where(line => line.Length > 0 && !char.IsLetter(line.TrimStart('"')[0]))
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
    ];

    /// <summary>The numbers of a file with one column.</summary>
    public static double[] Values(string name) => [.. Rows(name).Select(row => row[0])];

    private static string FindRepository()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "DcDsl.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new InvalidOperationException("The tests must run inside the checkout.");
    }
}
