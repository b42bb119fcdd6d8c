using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DcDsl.Generators.Tests.Support;

/// <summary>A user's project, compiled in memory with the generator.</summary>
internal sealed class Build
{
    public const string Usings = "using System; using DcDsl;\n";

    public static readonly CSharpCompilationOptions Library = new(
        OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999);

    private static readonly CSharpParseOptions Parsing = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path).Split('.')
                is ["System" or "MathNet" or "netstandard", ..] or ["DcDsl", "Runtime" or "Models"])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public Build(Compilation input)
    {
        Driver().RunGeneratorsAndUpdateCompilation(input, out Compilation output, out var reported);
        Output = output;
        Reported = [.. reported.Where(diagnostic => !diagnostic.IsSuppressed)];
        Generated = [.. output.SyntaxTrees.Skip(input.SyntaxTrees.Count())];
    }

    public Compilation Output { get; }

    /// <summary>The generator's diagnostics, and the compiler's warning if it threw.</summary>
    public Diagnostic[] Reported { get; }

    public SyntaxTree[] Generated { get; }

    public static Build Of(string source) => new(Input([Usings + source]));

    public static SyntaxTree Parse(string source) => CSharpSyntaxTree.ParseText(source, Parsing);

    public static CSharpCompilation Input(string[] sources, CSharpCompilationOptions? options = null) =>
        CSharpCompilation.Create("User", sources.Select(Parse), References, options ?? Library);

    public static GeneratorDriver Driver() => CSharpGeneratorDriver.Create(
        [new DcGenerator().AsSourceGenerator()],
        parseOptions: Parsing,
        driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

    /// <summary>Asserts that there is no warning, bar those named and missing docs in the user's code.</summary>
    public Build AssertClean(params string[] allowed)
    {
        string[] faults =
        [
            .. Reported.Concat(Output.GetDiagnostics())
                .Where(fault => fault.Severity >= DiagnosticSeverity.Warning && !allowed.Contains(fault.Id))
                .Where(fault => fault.Id != "CS1591" || Generated.Contains(fault.Location.SourceTree))
                .Select(fault => $"{fault.Id} {fault.GetMessage(CultureInfo.InvariantCulture)} in: {LineOf(fault)}"),
        ];
        Assert.True(faults.Length == 0, string.Join("\n", faults));
        return this;
    }

    public Assembly Load()
    {
        using MemoryStream image = new();
        Assert.True(Output.Emit(image).Success);
        return Assembly.Load(image.ToArray());
    }

    private static string? LineOf(Diagnostic diagnostic) => diagnostic.Location.SourceTree?.GetText()
        .Lines[diagnostic.Location.GetLineSpan().StartLinePosition.Line].ToString();
}
