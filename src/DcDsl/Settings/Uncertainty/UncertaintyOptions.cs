namespace DcDsl;

/// <summary>How to estimate a covariance. The defaults suit the loss.</summary>
public sealed record UncertaintyOptions
{
    // The standard errors of this many resamples are right to about 5%.
    private const int DefaultResamples = 200;

    /// <summary>The method. The default is the first that the loss allows.</summary>
    public UncertaintyMethod? Method
    {
        get;
        set => field = value is { } method && !Enum.IsDefined(method)
            ? throw Require.Range(nameof(Method), $"Classical, Sandwich or Bootstrap", (int)method)
            : value;
    }

    /// <summary>The number of fits in a bootstrap, at least 2. The default is 200.</summary>
    public int Resamples { get; set => field = Require.AtLeast(value, 2, nameof(Resamples)); } = DefaultResamples;

    /// <summary>Chooses the resamples. The same seed gives the same answer.</summary>
    public int Seed { get; set; }

    /// <summary>The most threads of a bootstrap. The default is 1, and any number gives the same bits.</summary>
    public int Threads { get; set => field = Require.AtLeast(value, 1, nameof(Threads)); } = 1;

    /// <summary>
    /// The places in x of the unknowns whose errors are wanted; the default is all. Up to 2,048 of them get their whole
    /// covariance, however many others there are.
    /// </summary>
    public IReadOnlyList<int>? Unknowns { get; set; }
}
