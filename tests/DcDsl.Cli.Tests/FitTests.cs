using System.Text.Json;
using DcDsl.Cli.Arrays;
using DcDsl.Cli.Files;
using static System.FormattableString;

namespace DcDsl.Cli.Tests;

public class FitTests : Workspace
{
    private const string Decay = "--target y --model a*exp(-k*t)";

    private const string BackToBack = "d=t-centre;I*A*B/(2*(A+B))*(exp(A/2*(A*S^2+2*d))*erfc((A*S^2+d)/(sqrt(2)*S))"
        + "+exp(B/2*(B*S^2-2*d))*erfc((B*S^2-d)/(sqrt(2)*S)))+c";

    // SciPy's χ², and a parameter with its absolute error.
    [Theory]
    [InlineData("wish-1", "gaussian(t)+line(t)", 22833351.3, "centre", 57.460022, null)]
    [InlineData("wish-1", "gaussian(t)+line(t)", 22833351.3, "width", 1.6593694, null)]
    [InlineData("evs-1", "gaussian(t)+gaussian(t)+line(t)", 991.410003, "centre2", 3.7332594e-4, 3.3783e-7)]
    [InlineData("evs-1", "gaussian(t)+gaussian(t)+line(t)", 991.410003, "centre1", 1.6652885e-4, 7.1167e-7)]
    [InlineData("enginx-20", BackToBack, 57.766938, "centre", 26168.345, 4.292)]
    public void NeutronPeaksNeedNoStart(
        string file, string model, double chiSquare, string name, double value, double? error)
    {
        Outcome fit = Run($"fit data/neutron/{file}.csv --target y --sigma sigma --model {model} --json");

        int j = Array.IndexOf(fit.Texts("parameters"), name);
        Assert.Equal("converged", fit.Status);
        AssertClose([1, 1], [fit.Number("chiSquare") / chiSquare, fit.Numbers("x")[j] / value], 1e-6);
        AssertClose([1], [fit.Numbers("standardErrors")[j] / error ?? 1], 2e-4);
    }

    [Fact]
    public void ADoseResponseCurveIsReportedSavedAndApplied()
    {
        Outcome fit = Run(
            "fit data/dnase.csv --target density --model logistic4(conc) --profile --derive twice=2*mid --json " +
            "--save ~/m.json --plot ~/fit.svg --out ~/rows.csv");
        Outcome applied = Run($"predict ~/m.json {Write("new.csv", "conc\n2\n")} --json");

        JsonElement mid = fit.Json.GetProperty("intervals")[2], twice = fit.Json.GetProperty("derived")[0];
        AssertClose([-0.0078972, 2.377239, 4.514990, 0.941107], fit.Numbers("x"), 2e-6);
        AssertClose(
            [3.718364, 5.950487, -74.69379, -70.83085],
            [mid[0].GetDouble(), mid[1].GetDouble(), fit.Number("aic"), fit.Number("bic")],
            1e-5);
        AssertClose([2 * 0.460889], [twice.GetProperty("standardError").GetDouble()], 1e-5);
        AssertClose(
            [0.748858, 0.018442, 0.046929],
            [.. applied.Numbers("predictions"), .. applied.Numbers("confidenceHalfWidths"),
                .. applied.Numbers("predictionHalfWidths")],
            1e-6);
        Assert.Equal(17, File.ReadAllLines(PathOf("rows.csv")).Length);
        Assert.Contains("<svg", File.ReadAllText(PathOf("fit.svg")), StringComparison.Ordinal);
    }

    [Fact]
    public void EachVoxelOfABrainGetsItsRate()
    {
        Outcome fit = Run(
            "fit data/t1-brain.csv --target signal --by voxel --json --plot ~/groups.png " +
            "--model E=exp(-tr*R1);a=angle*pi/180;s0*sin(a)*(1-E)/(1-E*cos(a))");

        var reference = File.ReadLines(SharedData.PathOf("t1-brain.csv")).Skip(1).Select(line => line.Split(','))
            .DistinctBy(cells => cells[0])
            .ToDictionary(cells => cells[0], cells => JsonSerializer.Deserialize<double>(cells[^1]));
        JsonElement[] groups = [.. fit.Json.GetProperty("groups").EnumerateArray()];
        Assert.Equal(("converged", reference.Count), (fit.Status, groups.Length));
        Assert.All(
            groups,
            group => AssertClose(
                [reference[group.GetProperty("group").GetString()!]], [group.GetProperty("x")[0].GetDouble()], 1e-4));
    }

    [Fact]
    public void AGroupIsOneHoweverItsAccentIsStoredAndLookAlikesAreNamed()
    {
        Write("a.csv", "g,t,y\n\u00E9,1,2\ne\u0301,2,4\nb,1,3\nb,2,6\nB,1,5\nB,2,10\n");
        Outcome fit = Run("fit ~/a.csv --target y --model a*t --by g --json");

        fit.AssertSaid("'b', 'B' look alike");
        Assert.Equal(3, fit.Number("fits"));
    }

    [Fact]
    public void GroupsShareAParameter()
    {
        Outcome fit = Run("fit data/puromycin.csv --target rate --by state --share K --model V*conc/(K+conc) --json");

        AssertClose(
            [208.63007, 0.0579718, 5.80399, 0.0059102, 166.60410, 0.0579718, 5.80743, 0.0059102],
            [.. fit.Json.GetProperty("groups").EnumerateArray().SelectMany(group =>
                group.GetProperty("x").EnumerateArray().Concat(
                    group.GetProperty("standardErrors").EnumerateArray())).Select(item => item.GetDouble())],
            1e-4);
    }

    [Fact]
    public void AStackOfDiffusionSignalsGivesMapsOfTensors()
    {
        Outcome fit = Run(
            "fit data/diffusion/directions.csv --stack data/diffusion/signals.npy --out ~/maps.npy --json " +
            "--model s0*exp(-b*(xx*gx^2+yy*gy^2+zz*gz^2+2*(xy*gx*gy+xz*gx*gz+yz*gy*gz)))");

        Assert.Equal("converged", fit.Status);
        AssertClose([14431448.62], [fit.Number("objective")], 1);
        Assert.Equal([10, 10, 10, 7], Load("maps.npy").Shape);
    }

    [Fact]
    public void AMaskAndGapsLeaveNaNInTheMaps()
    {
        double[] series = [.. Enumerable.Range(0, 24).Select(at => ((at / 4) + 1) * Math.Pow(2, -(at % 4)))];
        Array.Fill(series, double.NaN, 5, 4);
        Store("stack.npy", new([2, 3, 4], series));
        Store("mask.npy", new([2, 3], [1, 1, 1, 1, 0, 1]));
        string command = $"fit {Write("t.csv", "t\n0\n1\n2\n3\n")} --model a*r^t --stack ~/stack.npy --mask";

        Run($"{command} ~/mask.npy --out ~/maps.npy --out-errors ~/errors.npy --plot ~/maps.png")
            .AssertSaid("too few rows", "[0, 1]");

        Assert.Equal(
            [1, 0.5, double.NaN, double.NaN, 3, 0.5, 4, 0.5, double.NaN, double.NaN, 6, 0.5],
            Load("maps.npy").Values.Select(value => Math.Round(value, 6)));
        Assert.Equal([2, 3, 2], Load("errors.npy").Shape);
        Run($"{command} ~/stack.npy").AssertRefused("--mask", "(2, 3, 4)", "(2, 3)");
        Run($"fit {Write("u.csv", "t\n0\n1\n")} --model a*t --stack ~/stack.npy").AssertRefused("(2, 3, 4)", "2 rows");
    }

    [Fact]
    public void ThePagesOfATiffAreTheRows()
    {
        using InputFile file =
            new("cells.tif", File.OpenRead(Path.Join(SharedData.Repository, "examples/samples/cells.tif")));
        NumberArray pages = Images.TiffStack.Read(file);
        int pixels = pages.Values.Length / pages.Shape[0];
        Write("ones.csv", "one\n" + string.Concat(Enumerable.Repeat("1\n", pages.Shape[0])));

        Run("fit ~/ones.csv --model mean*one --stack samples/cells.tif --out ~/mean.npy").AssertSaid();

        Assert.Equal([.. pages.Shape[1..], 1], Load("mean.npy").Shape);
        AssertClose(
            [.. Enumerable.Range(0, pixels).Select(pixel =>
                pages.Values.Chunk(pixels).Average(page => page[pixel])).Take(40)],
            Load("mean.npy").Values[..40],
            1e-3);
    }

    [Fact]
    public void EveryFormatOfTableGivesTheSameFit()
    {
        const string Options = "--target crop --model power(rain)+b*seeds --drop-missing --json";

        Assert.All(
            ["plots.xlsx --sheet Plots", "plots.parquet", "plots.csv.gz"],
            name => Assert.Equal(
                Run($"fit fixtures/plots.csv {Options}").Numbers("x"),
                Run($"fit fixtures/{name} {Options}").Numbers("x")));
    }

    [Fact]
    public void StartsBoundsTiesAndLossesReachTheFit()
    {
        Write(
            "a.csv",
            "t,y\n" + string.Concat(
                Enumerable.Range(0, 12).Select(t => Invariant($"{t},{(t == 4 ? 99 : 8 * Math.Pow(2, -t))}\n"))));
        Write("n.csv", "t,y\n0,52\n1,29\n2,21\n3,9\n4,8\n5,2\n6,3\n7,0\n");

        AssertClose([8, Math.Log(2), 5], Robust("--robust"), 1e-6);
        AssertClose([8, Math.Log(2), 5], Robust("--loss trimmed:k=1 --start a=5,k=1"), 1e-6);
        AssertClose([7, 0.5], Run($"fit ~/a.csv {Decay} --fix a=7 --bounds k=0.5, --json").Numbers("x"), 0);
        Assert.Equal(["k"], Run($"fit ~/a.csv {Decay} --tie a=10*k --json").Texts("parameters"));
        AssertClose(
            [6.12323, 0.057486], Run($"fit ~/n.csv {Decay} --loss poisson --json").Numbers("standardErrors"), 1e-5);

        double[] Robust(string options) =>
            Run($"fit ~/a.csv {Decay} {options} --plot ~/a.png --json") is var fit
                ? [.. fit.Numbers("x"), .. fit.Numbers("ignoredRows")]
                : [];
    }

    [Theory]
    [InlineData(
        "--target y --model a*exq(t)",
        "error: --model: There is no such function. Did you mean exp?\n  a*exq(t)\n    ^\n")]
    [InlineData(
        Decay + " --derive half=log(2)/kk", "--derive: This is no parameter. Use: a, k.\n  log(2)/kk\n         ^")]
    [InlineData("--target y --model a*y*t", "'y' is the target")]
    [InlineData("--target y --model a*log(t)", "in row 1, where t = 0")]
    [InlineData("--model a*t", "--target is needed")]
    [InlineData(Decay + " --start K=1", "--start: The curve has no parameter 'K'. It has: a, k.")]
    [InlineData(Decay + " --start k=0,1", "decimal point")]
    [InlineData(Decay + " --lower k=2 --upper k=1", "no number lies between")]
    [InlineData(Decay + " --tie a=t", "'t' is a column")]
    [InlineData(Decay + " --sigma t", "the sigma of row 1 is 0")]
    [InlineData(Decay + " --share k", "--share needs --by")]
    [InlineData(Decay + " --by t --save ~/m.json", "neither the target nor in --model")]
    [InlineData(Decay + " --loss l1 --profile", "squared or poisson")]
    [InlineData("--target y --model polynomial(t,5)", "need 6 rows")]
    public void AMistakeIsRefusedWithItsCause(string options, string cause)
    {
        Outcome outcome = Run($"fit {Write("a.csv", "t,y\n0,8\n1,4\n2,2\n3,1\n")} {options} --out ~/out.csv");

        (outcome with { Error = outcome.Error.ReplaceLineEndings("\n") }).AssertRefused(cause);
        Assert.Equal(["a.csv"], FileNames);
    }

    [Fact]
    public void TheFirstCurveThatWasSavedStillPredicts()
    {
        string model = Path.Join(SharedData.Repository, "tests/DcDsl.Models.Tests/SavedModels/version2-curve.json");
        string rows = Write("new.csv", "conc\n2\n");

        AssertClose([0.748858], Run($"predict {model} {rows} --json").Numbers("predictions"), 1e-6);
        Write(
            "bad.json",
            File.ReadAllText(model).Replace("\"formula\": \"", "\"formula\": \"system(1)+", StringComparison.Ordinal));
        Run($"predict ~/bad.json {rows}").AssertRefused("damaged", "no such function");
    }

    private void Store(string name, NumberArray array)
    {
        using FileStream file = File.Create(PathOf(name));
        NpyWriter.Write(file, array);
    }

    private NumberArray Load(string name)
    {
        using InputFile file = new(name, File.OpenRead(PathOf(name)));
        return NpyReader.Read(file);
    }
}
