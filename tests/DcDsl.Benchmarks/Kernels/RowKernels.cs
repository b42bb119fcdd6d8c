using BenchmarkDotNet.Attributes;

namespace DcDsl.Benchmarks;

/// <summary>One surrogate and gradient through each kind of generated kernel.</summary>
/// <remarks>The row loops sit behind virtual calls, which the disassembler cannot follow, so they are named.</remarks>
[MemoryDiagnoser, DisassemblyDiagnoser(filters: "*GradientLoop*")]
public class RowKernels
{
    private const int Side = 128;

    private readonly Trial _trial = new(0);
    private readonly double[] _image = Simulated.Image(Side), _parameters = [2.5, 0.6];
    private readonly double[] _gradient = new double[Side * Side];
    private readonly Problem _l1, _capped, _trimmed, _mcp, _decay, _grid;

    public RowKernels()
    {
        (_l1, _capped) = (Phase(new L1()), Phase(new CappedL1(Trial.Cap)));
        (_trimmed, _mcp) = (Phase(new TrimmedL1(Trial.Outliers)), Phase(new Mcp(1, 2000)));
        (double[] t, double[] y) = Decay.Draw();
        _decay = new Decay(t, y);
        _grid = new DenoisingProblem<Squared, L1>(_image, Side, Side, new Squared(), new L1(ImageRow.Lambda));
    }

    [Benchmark]
    public double L1() => Gradient(_l1, _trial.Start);

    [Benchmark]
    public double Capped() => Gradient(_capped, _trial.Start);

    [Benchmark]
    public double Trimmed() => Gradient(_trimmed, _trial.Start);

    [Benchmark]
    public double Mcp() => Gradient(_mcp, _trial.Start);

    [Benchmark]
    public double Exponential() => Gradient(_decay, _parameters);

    [Benchmark]
    public double Grid() => Gradient(_grid, _image);

    private PhaseRetrieval<TLoss> Phase<TLoss>(TLoss loss)
        where TLoss : struct, IPenalty<TLoss> => new(_trial.Matrix, _trial.Measurements, loss);

    private double Gradient(Problem problem, double[] x) => problem.Gradient(x, 0.1, _gradient.AsSpan(0, x.Length));
}
