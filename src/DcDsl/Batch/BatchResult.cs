using System.Text.Json.Serialization;

namespace DcDsl;

/// <summary>How each of many fits went.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class BatchResult
{
    internal BatchResult(int fits, int errors)
    {
        (Statuses, Objectives, StandardErrors) = (new SolveStatus[fits], new double[fits], new double[errors]);
        Array.Fill(Statuses, SolveStatus.Cancelled);
        Array.Fill(Objectives, double.NaN);
        Array.Fill(StandardErrors, double.NaN);
    }

    /// <summary>
    /// Why each fit ended. One with no rows left, an infinite datum or a start that is not finite is
    /// <see cref="SolveStatus.NotFinite"/>, and keeps its start.
    /// </summary>
    public SolveStatus[] Statuses { get; }

    /// <summary>The objective of each fit at its answer; NaN for one that was not solved.</summary>
    public double[] Objectives { get; }

    /// <summary>
    /// Laid out as x, and empty unless <see cref="BatchOptions.StandardErrors"/> asks for them. They are those of
    /// <see cref="Problem.StandardErrors(double[])"/>, and NaN for a fit that has not converged.
    /// </summary>
    public double[] StandardErrors { get; }
}
