namespace DcDsl.Differential.Optima;

/// <summary>Where the suite's files are.</summary>
internal static class Folders
{
    public static string Project => Path.Join(Repository(), "tests", "DcDsl.Differential");

    public static string Cache =>
        Environment.GetEnvironmentVariable("DCDSL_ORACLE_CACHE") ?? Path.Join(Repository(), "artifacts", "oracle");

    private static string Repository()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Join(folder.FullName, "DcDsl.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new InvalidOperationException("The suite must run inside the checkout.");
    }
}
