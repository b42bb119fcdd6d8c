namespace DcDsl.Cli.Output;

/// <summary>Tells whether two paths lead to one file.</summary>
internal static class FileIdentity
{
    private const int MostLinks = 40;

    /// <summary>The absolute path with every symbolic link followed, in folders too.</summary>
    public static string Resolve(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path));

        string Follow(string full)
        {
            if (Path.GetDirectoryName(full) is not { } parent)
            {
                return full;
            }

            // A link's target may climb with "..", which counts from where the link really is.
            string folder = Follow(parent);
            string resolved = Path.GetFullPath(Path.Join(folder, Path.GetFileName(full)));
            if (new FileInfo(resolved).LinkTarget is not { } target)
            {
                return resolved;
            }

            return ++links <= MostLinks
                ? Follow(Path.Combine(folder, target))
                : throw new InputException($"{path} is a loop of symbolic links.");
        }
    }

    /// <summary>Whether two resolved paths are the same file, be it by a hard link or another letter case.</summary>
    public static bool AreSame(string first, string second)
    {
        if (first == second)
        {
            return true;
        }

        (FileInfo one, FileInfo other) = (new(first), new(second));
        if (!one.Exists || !other.Exists || one.Length == 0 || one.Length != other.Length || !CanOpenAlone(second))
        {
            return false;
        }

        // .NET shows no inode numbers, but a file that is open cannot be opened exclusively by any of its names.
        using FileStream held = File.OpenRead(first);
        return !CanOpenAlone(second);
    }

    private static bool CanOpenAlone(string path)
    {
        try
        {
            File.Open(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
