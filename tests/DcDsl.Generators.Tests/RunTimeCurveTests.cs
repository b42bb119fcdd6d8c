using System.Reflection;
using System.Text.RegularExpressions;
using DcDsl.Curves;
using DcDsl.Testing.Nist;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

/// <summary>Curves stated at run time, against NIST and against the code that the generator writes for them.</summary>
public partial class RunTimeCurveTests
{
    public static TheoryData<string> NistNames => [.. NistFormulas.ByName.Keys];

    public static TheoryData<string> Pages => ["curves.md", "recipes.md", "reports.md", "uncertainty.md"];

    [Theory, MemberData(nameof(NistNames))]
    public void NistsModelsFitAsTextFromBothStartsAndFromNone(string name)
    {
        NistData data = NistData.Load(SharedData.PathOf("nist"), name);
        Curve curve = new(NistFormulas.ByName[name], data.X.Length == 1 ? ["x"] : ["x1", "x2"]);
        double[] y = name == "Nelson" ? Array.ConvertAll(data.Y, Math.Log) : data.Y;

        // ENSO's two cycles may come in either order.
        Assert.All([.. data.Starts, null], start => Assert.Equal(
            InOrder(data.Certified),
            InOrder(Fit(start)),
            (expected, actual) => Math.Abs(actual - expected) <= 1e-4 * Math.Abs(expected)));

        double[] InOrder(double[] values) => name == "ENSO" ? [.. values.Order()] : values;

        double[] Fit(double[]? start)
        {
            int[] places = [.. curve.Parameters.Select(parameter => parameter[1] - '1')];
            double[]? given = start is null ? null : Array.ConvertAll(places, j => start[j]);
            CurveFit fit = curve.Fit(data.X, y, given, cancellationToken: TestContext.Current.CancellationToken);
            Assert.Equal(SolveStatus.Converged, fit.Status);
            return [.. places.Zip(fit.Values).Order().Select(pair => pair.Second)];
        }
    }

    [Theory]
    [InlineData("a*exp(-k*t) + 1/2 - (-a)^2/(k - -t)")]
    [InlineData("tailedGaussian(t) + voigt(t) + logistic4(t) + polynomial(t, 2)")]
    [InlineData("`class`*t + `x\"); Evil(); //`*t^2 + `2 y`/t + y*sin(t) + p*cos(t) + Fit*log10(t) + Y*loggamma(t)")]
    public void ACurvePrintsAsAClassWithTheSameResiduals(string text)
    {
        Curve curve = new(text);
        (double[] t, double[] y) = ([0.5, 1, 2, 3, 7], [1, 2, 3, 4, 5]);
        double[] x = [.. curve.Parameters.Select((_, j) => 0.4 + (0.1 * j))];

        Assembly built =
            new Build(Build.Input(["using System;", curve.ToCSharp("Printed")])).AssertClean("DC0104").Load();

        var problem = (Problem)Activator.CreateInstance(built.GetType("Printed")!, t, y)!;
        Assert.Equal(
            curve.ToProblem(t, y).Terms[0].Residuals(x),
            problem.Terms[0].Residuals(x),
            (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void EveryKindOfLossPrintsAsAClassThatCompiles()
    {
        Curve curve = new("a*exp(-k*in)", "in");

        Assert.All(
            [curve.WithLoss(new Poisson()), curve.WithLoss(new L1()), curve.WithRobustLoss()],
            one => new Build(Build.Input([one.ToCSharp()])).AssertClean());
    }

    [Theory, MemberData(nameof(Pages))]
    public void TheManualsProgramsPrintWhatTheirCommentsSay(string page)
    {
        const string Recorder = """
            global using System; global using System.Linq;
            public static class Recorder
            {
                public static readonly System.Collections.Generic.List<string> Lines = [];
                public static void WriteLine(FormattableString line) => Lines.Add(FormattableString.Invariant(line));
            }
            """;
        string text = File.ReadAllText(Path.Combine(SharedData.Repository, "docs", page));
        string[] programs =
            [.. Fence().Matches(text).Select(block => block.Groups[1].Value).Where(code => Expected().IsMatch(code))];

        Assert.NotEmpty(programs);
        Assert.All(programs, code =>
        {
            Assembly built = new Build(Build.Input(
                [code.Replace("Console.", "Recorder.", StringComparison.Ordinal), Recorder],
                Build.Library.WithOutputKind(OutputKind.ConsoleApplication))).AssertClean().Load();
            built.EntryPoint!.Invoke(null, [Array.Empty<string>()]);
            Assert.Equal(
                Expected().Matches(code).SelectMany(comment => comment.Groups[1].Value.Split(", then ")),
                (List<string>)built.GetType("Recorder")!.GetField("Lines")!.GetValue(null)!);
        });
    }

    [GeneratedRegex(@"^```csharp\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"WriteLine\(.*\); +// (.*)")]
    private static partial Regex Expected();
}
