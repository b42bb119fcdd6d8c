namespace DcDsl.Benchmarks;

/// <summary>A peer, a compiler or a data file is not on this machine, so what needs it is skipped.</summary>
internal sealed class AbsentException(string message) : Exception(message);
