using System.Text.Json;
using System.Text.Json.Serialization;
using DcDsl.Tests.Blocks;

namespace DcDsl.Tests.Errors;

/// <summary>What the unknowns are called, and reports as JSON.</summary>
public partial class NameTests
{
    [Fact]
    public void UnknownsAreNamedAfterTheirFields()
    {
        double[] one = [1];

        Assert.Equal(
            ["Shift.X", "Shift.Y", "Shift.Z", "Turn.W", "Turn.Axis.X", "Turn.Axis.Y", "Turn.Axis.Z"],
            new Registration<Squared>(one, one, one, one, one, one, new()).UnknownNames);
        Assert.Equal(
            ["Level[0].Value", "Half[0].Value", "Half[1].Value"],
            new Enzyme<Squared>(1, 2, [0], [1], one, one, new()).UnknownNames);
        Assert.Equal(["x0", "intercept"], new OnProducts<Squared>(new DenseMatrix(1, 1), one, new()).UnknownNames);
        Assert.Equal(2, new FitReport(new Line([0, 1, 2], [1, 3, 5]), [1, 2])["Slope"].Value);
    }

    [Fact]
    public void AnUncertaintySerialisesWithItsGapsByReflectionOrBySource()
    {
        var problem = new Line([0, 0, 0], [1, 2, 3]);
        Uncertainty found = Fits.At(problem, [2, 0]);

        string json = JsonSerializer.Serialize(found);

        Assert.Equal(json, JsonSerializer.Serialize(found, Source.Default.Uncertainty));
        Assert.Matches(
            """^{"Method":"Classical","StandardErrors":\[0.577\d+,"NaN"\],"Reasons":\["None","Undetermined"\],""" +
            """ "Covariance":\[\[0.333\d+,"NaN"\],\["NaN","NaN"\]\],"RowsUsed":3,"""[1..],
            json);
        Assert.Contains("""{"Lower":"NaN","Upper":"NaN"}""", JsonSerializer.Serialize(found.Intervals()));
        Assert.Contains("\"-Infinity\"", JsonSerializer.Serialize(new ProfileLikelihood(problem, [2, 0]).Interval(
            1, 0.95, TestContext.Current.CancellationToken)));
        Assert.Contains(
            "\"Slope\"", JsonSerializer.Serialize(new FitReport(problem, [2, 0]), Source.Default.FitReport));
    }

    [JsonSerializable(typeof(Uncertainty))]
    [JsonSerializable(typeof(FitReport))]
    private sealed partial class Source : JsonSerializerContext;

    [DcProblem]
    private sealed partial class Line
    {
        [CurveMap, Squared]
        private static double Fit((double Offset, double Slope) p, double t, double y) => p.Offset + (p.Slope * t) - y;
    }
}
