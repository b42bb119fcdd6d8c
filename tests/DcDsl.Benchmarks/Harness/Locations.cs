namespace DcDsl.Benchmarks;

/// <summary>Files in the checkout and beside it.</summary>
internal static class Locations
{
    /// <summary>A file of this project.</summary>
    public static string Project(string name) => Path.Combine(Repository(), "tests", "DcDsl.Benchmarks", name);

    /// <summary>A file or folder in <c>../shared</c>.</summary>
    public static string Shared(string name)
    {
        string path = Path.GetFullPath(Path.Combine(Repository(), "..", "shared", name));
        return Path.Exists(path) ? path : throw new AbsentException($"../shared/{name} is absent");
    }

    private static string Repository()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !Path.Exists(Path.Combine(folder.FullName, "DcDsl.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new AbsentException("the checkout was not found");
    }
}
