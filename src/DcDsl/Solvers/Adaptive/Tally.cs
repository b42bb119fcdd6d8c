namespace DcDsl.Solvers;

/// <summary>What an adaptive solve has done so far.</summary>
internal struct Tally
{
    public int Iterations;
    public double Criticality;

    /// <summary>The rounding in the objective at the start.</summary>
    public double FirstNoise;
}
