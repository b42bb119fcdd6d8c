using System.Runtime.Intrinsics.X86;

namespace DcDsl.Benchmarks;

/// <summary>OpenBLAS takes a generic kernel on a processor newer than itself, so each one that fits is tried.</summary>
internal static class OpenBlas
{
    private static (string? Core, bool IsKnown) _fastest;

    private static string?[] Cores =>
        Avx512F.IsSupported ? [null, "Haswell", "SkylakeX"] : Avx2.IsSupported ? [null, "Haswell"] : [null];

    /// <summary>dgemv on the shared "matrix" and "vector", with each kernel and each layout.</summary>
    public static Contender[] Products(Session session, int rows, int columns, bool transposed, int repeats) =>
    [
        .. from core in Cores
           let kernel = Kernel(session, core)
           from layout in new[] { "column", "row" }
           select Peer.Of(session, $"OpenBLAS dgemv ({kernel} kernel, {layout}-major)", () => new(
               Program(),
               [session.Folder, $"{rows}", $"{columns}", layout, transposed ? "T" : "N", $"{repeats}"],
               core)),
    ];

    /// <summary>The kernel for peers that call BLAS, or null to leave the choice to OpenBLAS.</summary>
    public static string? FastestCore(Session session)
    {
        if (!_fastest.IsKnown)
        {
            try
            {
                (_fastest.Core, _, string kernel) = Cores.Select(Probe).MinBy(probe => probe.Seconds);
                session.Report.Note($"OpenBLAS kernel under Python and R: {kernel}.");
            }
            catch (AbsentException)
            {
                session.Report.Note("OpenBLAS's kernels could not be compared, so Python and R choose their own.");
            }

            _fastest.IsKnown = true;
        }

        return _fastest.Core;
    }

    private static string Kernel(Session session, string? core)
    {
        try
        {
            return core ?? (session.RunsPeers ? Probe(null).Kernel : "detected");
        }
        catch (AbsentException)
        {
            return "detected";
        }
    }

    private static string Program() => Peer.Compile("openblas", "-lopenblas");

    private static (string? Core, double Seconds, string Kernel) Probe(string? core)
    {
        using Child child = new(Program(), [], core);
        return (core, Format.Parse(child.ReadLine()), child.ReadLine());
    }
}
