namespace DcDsl.Models.Tests;

public class TwinSvmTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(36)]
    public void ClassifiesHeldOutHeartDataDespiteFlippedLabels(int flipped)
    {
        (DenseMatrix features, double[] labels) = Data.HeartScale();
        (double Capped, double Uncapped)[] accuracies = [.. Enumerable.Range(0, 50).Select(seed =>
        {
            var random = new Random(seed);
            int[] training = random.Choose(180, 270), test = [.. Enumerable.Range(0, 270).Except(training)];
            double[] noisy = [.. training.Select(row => labels[row])];
            Array.ForEach(random.Choose(flipped, 180), row => noisy[row] *= -1);
            var model = new TwinSvm(features.SelectRows(training), noisy);
            double Accuracy(TwinSvmFit fit) =>
                fit.Accuracy(features.SelectRows(test), [.. test.Select(row => labels[row])]);
            return (Accuracy(model.Fit(null, Token)), Accuracy(model.Fit(new L1(), new Hinge(), null, Token)));
        })];

        double capped = accuracies.Average(pair => pair.Capped), uncapped = accuracies.Average(pair => pair.Uncapped);
        double squares = accuracies.Sum(pair => Math.Pow(pair.Capped - pair.Uncapped - capped + uncapped, 2));
        double spread = Math.Sqrt(squares / 49 / 50);
        Report($"capped {capped:P1}, uncapped {uncapped:P1}, standard error of the difference {spread:P1}");
        Assert.InRange(capped, 0.75, 1);
        Assert.InRange(uncapped, 0.75, 1);
    }

    [Fact]
    public void CapsIgnoreMislabelledRowsFarFromTheBoundary()
    {
        var random = new Random(1);
        double[] truth = [.. Enumerable.Range(0, 200).Select(i => i % 2 == 0 ? 7.0 : 3.0)], labels = [.. truth];
        double[] centres = [.. truth.Select((label, i) => (label - 5) * (i < 20 ? 6 : 2))];
        DenseMatrix features = Data.Dense(200, 3, (i, j) => random.Normal() + (j == 0 ? centres[i] : 0));
        int[] flipped = [.. Enumerable.Range(0, 20)];
        Array.ForEach(flipped, row => labels[row] = 10 - labels[row]);

        TwinSvmFit fit = new TwinSvm(features, labels).Fit(null, Token);

        Assert.Equal(SolveStatus.Converged, fit.Result.Status);
        Assert.Equal(flipped, fit.IgnoredRows);
        Assert.Equal(truth, fit.Predict(features));
    }

    [Fact]
    public void PlanesPassThroughTheirClassesInTheDatasUnits()
    {
        var features = new DenseMatrix(4, 1, [1000, 1000, 3000, 3000]);

        TwinSvmFit fit = new TwinSvm(features, [0, 0, 1, 1]).Fit(new L1(), new Hinge(), null, Token);

        Close([0.0005, -1.5], [fit.Positive.Coefficients[0], fit.Positive.Intercept], 1e-7);
        Close([-0.0005, 0.5], [fit.Negative.Coefficients[0], fit.Negative.Intercept], 1e-7);
        Close([-2, -2, 2, 2], fit.Scores(features), 1e-6);
        Optimum(2 * 0.1 * 0.25 / 2, fit.Result);
        Refusal("labels[3] is 2, a third class", () => fit.Accuracy(features, [0, 0, 1, 2]));
    }
}
