namespace DcDsl.Generators.Tests;

/// <summary>To accept new output, run these with DCDSL_UPDATE_SNAPSHOTS=1 and read the diff.</summary>
public class SnapshotTests
{
    [Fact]
    public void SingleTerm() => Verify(nameof(SingleTerm), Samples.SingleTerm);

    [Fact]
    public void SeveralTerms() => Verify(nameof(SeveralTerms), Samples.SeveralTerms);

    [Fact]
    public void Curve() => Verify(nameof(Curve), Samples.Curve);

    [Fact]
    public void Blocks() => Verify(nameof(Blocks), Samples.Blocks);

    [Fact]
    public void Penalty() => Verify(nameof(Penalty), Samples.Penalty);

    private static void Verify(string name, string source)
    {
        string actual = Build.Of(source).AssertClean().Generated.Single().ToString();
        string path =
            Path.Combine(SharedData.Repository, "tests", "DcDsl.Generators.Tests", "Snapshots", name + ".txt");
        if (Environment.GetEnvironmentVariable("DCDSL_UPDATE_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, actual);
        }

        Assert.Equal(File.ReadAllText(path), actual);
    }
}
