using System.ComponentModel;
using System.Reflection;
using DcDsl.Models;
using DcDsl.Orleans;
using PublicApiGenerator;

namespace DcDsl.Api.Tests;

/// <summary>To accept a change to the public API, run these with DCDSL_UPDATE_SNAPSHOTS=1 and read the diff.</summary>
public class PublicApiTests
{
    private static readonly Type[] Runtime = typeof(Problem).Assembly.GetExportedTypes();

    [Fact]
    public void RuntimeIsAsRecorded() => Verify("DcDsl", Runtime.Where(type => !IsForGeneratedCode(type)));

    [Fact]
    public void CompilerServicesAreAsRecorded() => Verify("DcDsl.CompilerServices", Runtime.Where(IsForGeneratedCode));

    [Fact]
    public void ModelsAreAsRecorded() => Verify("DcDsl.Models", typeof(Regression).Assembly.GetExportedTypes());

    [Fact]
    public void OrleansIsAsRecorded() => Verify(
        "DcDsl.Orleans",
        typeof(ShardCluster).Assembly.GetExportedTypes().Where(type => type.Namespace == "DcDsl.Orleans"));

    [Fact]
    public void CompletionHidesExactlyWhatIsForGeneratedCode() =>
        Assert.All(
            Runtime.Where(type => !type.IsNested), type => Assert.Equal(IsForGeneratedCode(type), IsHidden(type)));

    private static bool IsForGeneratedCode(Type type) => type.Namespace == "DcDsl.CompilerServices";

    private static bool IsHidden(Type type) =>
        type.GetCustomAttribute<EditorBrowsableAttribute>(inherit: false)?.State == EditorBrowsableState.Never;

    private static void Verify(string name, IEnumerable<Type> types)
    {
        ApiGeneratorOptions options = new()
        {
            IncludeAssemblyAttributes = false,
            ExcludeAttributes = ["System.Runtime.CompilerServices.IsUnmanagedAttribute"],
        };
        string actual = types.ToArray().GeneratePublicApi(options).ReplaceLineEndings("\n") + "\n";
        string path = Path.Combine(SharedData.Repository, "tests", "DcDsl.Api.Tests", name + ".txt");
        if (Environment.GetEnvironmentVariable("DCDSL_UPDATE_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, actual);
        }

        Assert.Equal(File.ReadAllText(path), actual);
    }
}
