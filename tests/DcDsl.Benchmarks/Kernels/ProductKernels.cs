using BenchmarkDotNet.Attributes;

namespace DcDsl.Benchmarks;

/// <summary>The dense products.</summary>
[MemoryDiagnoser, DisassemblyDiagnoser(maxDepth: 5)]
public class ProductKernels
{
    internal const string Small = "200x50";

    private DenseMatrix _matrix = null!;
    private double[] _x = [], _y = [], _rows = [], _columns = [];

    [Params(Small, "8000x1000")]
    public string Shape { get; set; } = Small;

    [GlobalSetup]
    public void Setup()
    {
        int[] sizes = [.. Shape.Split('x').Select(size => (int)Format.Parse(size))];
        Random random = new(1);
        _matrix = new(sizes[0], sizes[1], random.Normals(sizes[0] * sizes[1]));
        (_y, _x) = (random.Normals(sizes[0]), random.Normals(sizes[1]));
        (_rows, _columns) = (new double[sizes[0]], new double[sizes[1]]);
    }

    [Benchmark]
    public void Apply() => _matrix.Apply(_x, _rows);

    [Benchmark]
    public void ApplyTranspose() => _matrix.ApplyTranspose(_y, _columns);
}
