using Blocks;

namespace DcDsl.Testing;

/// <summary>A public pose graph or bundle, and the half sum of squares that Ceres reaches on it.</summary>
internal sealed record BlockFile(string Name, double Objective)
{
    public static BlockFile[] All { get; } =
    [
        new("pose-graphs/CSAIL.g2o", 15.851858),
        new("pose-graphs/intel.g2o", 26.174114),
        new("pose-graphs/manhattan.g2o", 3215.6957),
        new("pose-graphs/city10000.g2o", 319.31231),
        new("pose-graphs/parking-garage.g2o", 0.63126222),
        new("pose-graphs/sphere2500.g2o", 843.50291),
        new("bundle/problem-16-22106-pre.txt", 18033.903),
        new("bundle/problem-49-7776-pre.txt", 13344.243),
    ];

    public bool IsGraph => Name.EndsWith(".g2o", StringComparison.Ordinal);

    public double Tolerance => IsGraph ? 1e-6 : 1e-4;

    public double Goal => Objective * (1 + Tolerance);

    /// <summary>Reads it, and returns what makes its problem and start.</summary>
    public Func<(Problem, double[])> Read(string path)
    {
        (Graph? graph, Scene? scene) = IsGraph ? (G2o.Read(path), default(Scene)) : (null, Bal.Read(path));
        return () => graph?.Create(new Squared()) ?? scene!.Create(new Squared());
    }
}
