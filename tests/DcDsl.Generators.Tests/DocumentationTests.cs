using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

/// <summary>Every C# block of the manual is a file that compiles on its own.</summary>
public partial class DocumentationTests
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    public static TheoryData<string, int> Blocks =>
    [
        .. Directory.GetFiles(SharedData.Repository, "README.md")
            .Concat(Directory.GetFiles(Path.Combine(SharedData.Repository, "docs"), "*.md"))
            .Select(path => Path.GetRelativePath(SharedData.Repository, path))
            .SelectMany(page => BlocksOf(page).Select((_, index) => (page, index))),
    ];

    [Theory, MemberData(nameof(Blocks))]
    public void BlockCompilesWithoutWarnings(string page, int index)
    {
        var input = Build.Input([BlocksOf(page)[index].Groups["code"].Value, ImplicitUsings]);
        input = Path.GetFileName(page) == "cluster.md" ? input.AddReferences(ClusterLibraries()) : input;
        bool isProgram =
            input.GetTypeByMetadataName(WellKnownMemberNames.TopLevelStatementsEntryPointTypeName) is not null;
        new Build(isProgram ? input.WithOptions(Build.Library.WithOutputKind(OutputKind.ConsoleApplication)) : input)
            .AssertClean();
    }

    private static IEnumerable<MetadataReference> ClusterLibraries() =>
        Directory.GetFiles(AppContext.BaseDirectory, "*Orleans*.dll")
            .Concat(Directory.GetFiles(AppContext.BaseDirectory, "Microsoft.Extensions.*.dll"))
            .Select(path => MetadataReference.CreateFromFile(path));

    private static MatchCollection BlocksOf(string page) =>
        Fence().Matches(File.ReadAllText(Path.Combine(SharedData.Repository, page)));

    [GeneratedRegex(@"^ *```csharp\s*$(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
