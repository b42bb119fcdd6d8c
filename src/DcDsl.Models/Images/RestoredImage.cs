namespace DcDsl.Models;

/// <summary>A restored image.</summary>
public sealed class RestoredImage
{
    internal RestoredImage(double[][] channels, SolveResult result) => (Channels, Result) = (channels, result);

    /// <summary>The row-major pixels of each channel. Removing a blur can take them a little outside 0..1.</summary>
    public double[][] Channels { get; }

    /// <summary>The solver's report, with the objective summed over the channels.</summary>
    public SolveResult Result { get; }
}
