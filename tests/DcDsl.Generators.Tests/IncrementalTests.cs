using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace DcDsl.Generators.Tests;

public class IncrementalTests
{
    private const string Helper = "static class Helper { public static double Twice(double x) => 2 * x; }";

    private const string Source = Build.Usings + Samples.Everything + """
        [DcProblem] partial class Caller { [IdentityMap, L1] static double Fit(double x) => Helper.Twice(x); }
        """;

    [Fact]
    public void EditInAnotherFileRegeneratesNothing() => Assert.Empty(Regenerated(Source, Helper + " class Other;"));

    [Fact]
    public void UnrelatedEditInTheSameFileRegeneratesNothing() =>
        Assert.Empty(Regenerated("// New.\n" + Source.Replace("Caller {", "Caller { int _count;"), Helper));

    [Fact]
    public void EditOfAnAttributeRegeneratesItsClassAlone() =>
        Assert.StartsWith("Recovery.", Assert.Single(Regenerated(Source.Replace("K = 10", "K = 11"), Helper)));

    [Fact]
    public void EditOfAHelperInAnotherFileRegeneratesItsCaller() =>
        Assert.StartsWith("Caller.", Assert.Single(Regenerated(Source, Helper.Replace("2 *", "3 *"))));

    // A file that was not written again has the very same text object.
    private static string[] Regenerated(params string[] edited)
    {
        Compilation compilation = Build.Input([Source, Helper]);
        GeneratorDriver driver = Build.Driver().RunGenerators(compilation);
        SourceText[] before = [.. driver.GetRunResult().Results[0].GeneratedSources.Select(file => file.SourceText)];
        Assert.Equal(5, before.Length);
        foreach ((SyntaxTree tree, string text) in compilation.SyntaxTrees.Zip(edited))
        {
            compilation =
                tree.ToString() == text ? compilation : compilation.ReplaceSyntaxTree(tree, Build.Parse(text));
        }

        GeneratorRunResult result = driver.RunGenerators(compilation).GetRunResult().Results.Single();
        string[] changed =
            [.. result.GeneratedSources.Where(file => !before.Contains(file.SourceText)).Select(file => file.HintName)];
        Assert.Equal(
            changed.Length,
            result.TrackedOutputSteps.SelectMany(steps => steps.Value)
                .SelectMany(step => step.Outputs)
                .Count(output => output.Reason != IncrementalStepRunReason.Cached));
        return changed;
    }
}
