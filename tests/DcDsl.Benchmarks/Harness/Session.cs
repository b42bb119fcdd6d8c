using System.Runtime.InteropServices;

namespace DcDsl.Benchmarks;

/// <summary>
/// One run of the command: its options, its report, its temporary folder and the peers that it started.
/// </summary>
internal sealed class Session : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("dcdsl-benchmarks-");
    private readonly List<Child> _peers = [];
    private readonly PosixSignalRegistration[] _interruptions;

    public Session() => _interruptions = Array.ConvertAll(
        [PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, _ => Dispose()));

    public bool IsSmoke { get; init; }

    public bool RunsPeers { get; init; }

    public bool IsVerbose { get; init; }

    public int Rounds { get; init; }

    public Report Report => field ??= new Report(IsSmoke);

    public string Folder => _folder.FullName;

    public int Size(int full, int smoke) => IsSmoke ? smoke : full;

    /// <summary>Leaves an array where peers read it: raw doubles, in a file of that name.</summary>
    public void Share(string name, double[] values)
    {
        if (RunsPeers)
        {
            File.WriteAllBytes(Path.Combine(Folder, name), MemoryMarshal.AsBytes(values.AsSpan()));
        }
    }

    public Child Keep(Child peer)
    {
        _peers.Add(peer);
        return peer;
    }

    public void StopPeers()
    {
        _peers.ForEach(peer => peer.Dispose());
        _peers.Clear();
    }

    public void Dispose()
    {
        StopPeers();
        Array.ForEach(_interruptions, interruption => interruption.Dispose());
        _folder.Delete(recursive: true);
    }
}
