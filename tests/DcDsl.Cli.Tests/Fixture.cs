using System.IO.Compression;

namespace DcDsl.Cli.Tests;

/// <summary>Small files that other programs wrote. The scripts beside them say how.</summary>
internal static class Fixture
{
    public static string PathOf(string name) =>
        Path.Join(SharedData.Repository, "tests", "DcDsl.Cli.Tests", "Fixtures", name);

    public static byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    public static byte[] Packed(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
