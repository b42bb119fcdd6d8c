using System.Globalization;
using DcDsl.Testing.Nist;
using DcDsl.Tests.Adaptive;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Errors;

public class ClassicalTests
{
    // Lanczos1 is left out: its certified residuals, near 1e-13, are those of rounding in doubles.
    public static TheoryData<string> Names => [.. NistData.Names.Where(name => name != "Lanczos1")];

    [Theory]
    [MemberData(nameof(Names))]
    public void NistDeviationsHaveFourDigits(string name)
    {
        var data = NistData.Load(SharedData.PathOf("nist"), name);
        Problem problem = data.CreateProblem();
        foreach (double[] start in data.Starts)
        {
            Fits.AssertRatios(data.Deviations, problem.StandardErrors(Fits.Answer(problem, start)), 1e-4);
        }
    }

    [Fact]
    public void ResidualsOfRoundingStillGiveErrors()
    {
        var data = NistData.Load(SharedData.PathOf("nist"), "Lanczos1");
        Problem problem = data.CreateProblem();
        Fits.AssertRatios(data.Deviations, problem.StandardErrors(Fits.Answer(problem, data.Starts[1])), 0.1);
    }

    [Fact]
    public void AirQualityAgreesWithLm()
    {
        double[][] rows =
        [
            .. File.ReadLines(SharedData.PathOf("airquality.csv")).Skip(1).Select(line => line.Split(',')[..4])
                .Where(cells => cells.All(cell => cell.Length > 0 && char.IsDigit(cell[0])))
                .Select(cells => Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];
        var matrix = new DenseMatrix([.. rows.Select(row => row[1..])]);
        Uncertainty found = Fits.Of(new OnAffine<Squared>(matrix, [.. rows.Select(row => row[0])], new()));
        Fits.AssertRatios([0.023186, 0.654407, 0.253530, 23.054724], found.StandardErrors, 5e-5);
        Assert.Equal((UncertaintyMethod.Classical, 111, 107), (found.Method, found.RowsUsed, found.DegreesOfFreedom));
    }

    [Fact]
    public void HeartDiseaseAgreesWithGlm()
    {
        double[][] rows = SharedData.Rows("SAheart.csv");
        var matrix = new DenseMatrix([.. rows.Select(row => row[..^1])]);
        double[] y = [.. rows.Select(row => row[^1])];
        double[] expected =
            [0.005730, 0.026603, 0.059662, 0.029289, 0.227894, 0.012320, 0.044248, 0.004483, 0.012130, 1.308260];
        var mean = new Labels(matrix, y) { Penalty = new Logistic(lambda: 3) };
        mean.LossTerm.Weight = 1.0 / y.Length;
        foreach (Problem problem in (Problem[])[new Labels(matrix, y), mean, new LabelsInTwoTerms(matrix, y, matrix)])
        {
            Uncertainty found = Fits.Of(problem);
            Fits.AssertRatios(expected, found.StandardErrors, 1e-4);
            Assert.Equal((462, 452, double.NaN), (found.RowsUsed, found.DegreesOfFreedom, found.ResidualScale));
            ConfidenceInterval interval = found.Intervals()[0];
            Assert.Equal(2 * 1.959964, (interval.Upper - interval.Lower) / found.StandardErrors[0], 1e-5);
        }
    }

    [Fact]
    public void WarpBreaksAgreeWithGlm()
    {
        string[][] rows =
            [.. File.ReadLines(SharedData.PathOf("warpbreaks.csv")).Skip(1).Select(line => line.Split(','))];
        double[] counts = [.. rows.Select(row => double.Parse(row[0], CultureInfo.InvariantCulture))];
        string[] levels = ["\"B\"", "\"M\"", "\"H\""];
        var matrix = new DenseMatrix([.. rows.Select(row => Fill(3, k => row.Contains(levels[k]) ? 1 : 0))]);
        var problem = new OnAffine<Poisson>(matrix, [.. counts.Select(count => Math.Log(count))], new());
        problem.Term.SetRowWeights(counts);
        problem.Term.Weight = 1.0 / counts.Length;
        Fits.AssertRatios([0.051571, 0.060266, 0.063959, 0.045411], Fits.Of(problem).StandardErrors, 5e-5);
    }

    [Fact]
    public void APenaltyOfYourOwnCanBePartOfALikelihood()
    {
        var simulation = new Simulation(5);
        double[][] a = simulation.Rows(60, 2);
        double[] counts = Fill(40, _ => simulation.Random.Next(1, 5));
        var problem = new CountsWithZeros(
            new DenseMatrix(a[..40]), [.. counts.Select(count => Math.Log(count))], new DenseMatrix(a[40..]));
        problem.PositiveTerm.SetRowWeights(counts);
        double[] x = Fits.Answer(problem), scores = Times(Fits.WithOnes(a), x);
        Uncertainty found = Fits.At(problem, x);
        Fits.AssertCovariance(Fits.Inverse(Fits.Gram(Fits.WithOnes(a), i => Math.Exp(scores[i]))), found, 1e-10);
        Assert.Equal(60, found.RowsUsed);
    }

    [Theory]
    [InlineData("dense")]
    [InlineData("sparse")]
    [InlineData("operator")]
    [Trait("Simd", "EveryWidth")]
    public void RowWeightsArePrecisionsAndOtherFactorsCancel(string storage)
    {
        var simulation = new Simulation(1);
        (double[][] a, double[] y) = simulation.Plane(150, 3);
        double[] w = simulation.Random.Weights(y.Length);
        LinearOperator matrix = storage switch
        {
            "dense" => new DenseMatrix(a),
            "sparse" => Plain.Sparse(a),
            _ => new TableOperator(a),
        };
        var problem = new OnProducts<Squared>(matrix, y, new Squared(lambda: 7));
        problem.FitTerm.Weight = 1e-3;
        problem.FitTerm.SetRowWeights(w);
        double[] x = Fits.Answer(problem), r = problem.FitTerm.Residuals(x);
        int used = w.Count(weight => weight > 0);
        double variance = Fill(y.Length, i => w[i] * r[i] * r[i]).Sum() / (used - 4);

        Uncertainty found = Fits.At(problem, x);
        Fits.AssertCovariance(Fits.Inverse(Fits.Gram(Fits.WithOnes(a), i => w[i] / variance)), found, 1e-10);
        Assert.Equal((used, used - 4), (found.RowsUsed, found.DegreesOfFreedom));
        Assert.Equal(Math.Sqrt(variance), found.ResidualScale, 1e-12);
    }

    [Theory]
    [InlineData(UncertaintyMethod.Classical)]
    [InlineData(UncertaintyMethod.Sandwich)]
    public void PowersOfAYearNeedNoCentring(UncertaintyMethod method)
    {
        // The leading coefficient of a polynomial does not depend on the origin.
        double[] y = Fill(25, i => Math.Sin(9.0 * i / 25) + (0.1 * Math.Sin(i * i)));
        Assert.Equal(1, Leading(origin: 2001) / Leading(origin: -12), 1e-3);

        double Leading(double origin)
        {
            double[][] powers = [.. y.Select((_, i) => Fill(4, k => Math.Pow(origin + i, k + 1)))];
            var problem = new OnAffine<Squared>(new DenseMatrix(powers), y, new());
            return Fits.Of(problem, new() { Method = method }).StandardErrors[3];
        }
    }

    [Fact]
    public void TwoSquaredTermsAreOneWeightedFit()
    {
        (double[][] a, double[] y) = new Simulation(2).Plane(50, 2);
        var split = new TwoSeries(new DenseMatrix(a[..20]), y[..20], new DenseMatrix(a[20..]), y[20..]);
        split.SecondTerm.Weight = 4;
        var whole = new OnAffine<Squared>(new DenseMatrix(a), y, new());
        whole.Term.SetRowWeights(Fill(50, i => i < 20 ? 1 : 4));
        Fits.AssertRatios(Fits.Of(whole).StandardErrors, Fits.Of(split).StandardErrors, 1e-8);
    }

    [Theory]
    [InlineData(40, 1e-11)]
    [InlineData(10_001, 1e-5)]
    public void ACustomMapAgreesWithItsFormula(int rows, double tolerance)
    {
        (double[] t, double[] y) = DecayMap.Draw(rows, noise: 0.1);
        var curve = new OnCurve<Squared>(t, y, new());
        double[] x = Fits.Answer(curve, [5, 1, 2]);
        var custom = new OnMap<Squared>(new DecayMap(t), y, new());
        Fits.AssertRatios(curve.StandardErrors(x), custom.StandardErrors(x), tolerance);
    }

    [Theory]
    [InlineData(1, 0.95, 12.706204736)]
    [InlineData(2, 0.99, 9.924843201)]
    [InlineData(5, 0.9, 2.015048373)]
    [InlineData(30, 0.95, 2.042272456)]
    [InlineData(200_000, 0.95, 1.959975846)]
    public void TheIntervalOfAMeanIsStudents(int freedom, double level, double critical)
    {
        double[] y = new Simulation(freedom).Normals(freedom + 1);
        var ones = new DenseMatrix(y.Length, 1, Draw.Repeat(1, y.Length));
        double mean = y.Average(), error = Math.Sqrt(y.Sum(v => (v - mean) * (v - mean)) / freedom / y.Length);
        var problem = new OnAffine<Squared>(ones, y, new(), intercept: false);
        (double lower, double upper) = Fits.At(problem, [mean]).Intervals(level)[0];
        Expect.Close([-critical, critical], [(lower - mean) / error, (upper - mean) / error], 1e-8);
    }
}
