namespace DcDsl.Models.Tests;

public class JointRestorationTests
{
    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(false, 0.8)]
    public void EqualChannelsAreOneChannelUnderALargerLambda(bool isotropic, double blur)
    {
        var random = new Random(1);
        double[] grey = [.. Enumerable.Range(0, 63).Select(i => (i % 9 < 4 ? 0.2 : 0.8) + (0.1 * random.Normal()))];
        var one = new ImageRestoration(9, 7, grey) { Blur = blur };

        RestoredImage joint = new ImageRestoration(9, 7, grey, grey, grey) { Blur = blur }
            .FitJointly(new Squared(), 0.05 * Math.Sqrt(3), isotropic, null, Token);
        RestoredImage single = isotropic
            ? one.Fit(new Squared(), new GroupNorm(2, 0.05, strided: true), null, Token)
            : one.Fit(new Squared(), new L1(0.05), null, Token);

        Optimum(3 * single.Result.Objective, joint.Result, 1e-4);
    }

    [Fact]
    public void AnEdgeShrinksAlongItsOwnColour()
    {
        // The two pixels differ by (0.3, 0.4, 0), of length 0.5, and each moves by λ towards the other.
        RestoredImage image = new ImageRestoration(1, 2, [0, 0.3], [0, 0.4], [0.5, 0.5])
            .FitJointly(new Squared(), 0.1, false, null, Token);

        Close([0.06, 0.24, 0.08, 0.32, 0.5, 0.5], [.. image.Channels.SelectMany(channel => channel)], 1e-5);
    }
}
