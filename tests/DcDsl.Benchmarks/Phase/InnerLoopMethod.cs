using System.Numerics;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace DcDsl.Benchmarks;

/// <summary>
/// Two methods for Σ min(|z|, β), z = u² − b, u = Ax, that solve a convex model at each step. The step v = Ad minimises
/// Σ σ(z + 2uv) + v², which lies above the objective, so there is no step size to choose. σ is |·| on rows under the
/// cap. On the others the prox-linear method takes σ = 0, and the DCA-type method takes |·| less the linearised g.
/// The inner loop is warm-started, over-relaxed ADMM on one QR factorisation of A, and stops early while far away.
/// </summary>
internal sealed class InnerLoopMethod
{
    private const int MostSteps = 200, MostInnerSteps = 200;
    private const double Relaxation = 1.6, InnerAccuracy = 0.3;

    private readonly Trial _trial;
    private readonly bool _linearisesG;
    private readonly DenseMatrix _q;
    private readonly double[] _r = new double[Trial.Columns * Trial.Columns], _coordinates = new double[Trial.Columns];
    private readonly double[] _u = Row(), _kinks = Row(), _lower = Row(), _upper = Row();
    private readonly double[] _step = Row(), _target = Row(), _dual = Row();

    public InnerLoopMethod(Trial trial, bool linearisesG)
    {
        (_trial, _linearisesG) = (trial, linearisesG);
        double[] q = [.. trial.ColumnMajor];
        for (int j = 0; j < Trial.Columns; j++)
        {
            Span<double> column = q.AsSpan(j * Trial.Rows, Trial.Rows), r = _r.AsSpan(j * Trial.Columns);
            for (int k = 0; k < j; k++)
            {
                Span<double> earlier = q.AsSpan(k * Trial.Rows, Trial.Rows);
                r[k] = TensorPrimitives.Dot<double>(earlier, column);
                TensorPrimitives.FusedMultiplyAdd(earlier, -r[k], column, column);
            }

            r[j] = TensorPrimitives.Norm<double>(column);
            TensorPrimitives.Multiply(column, 1 / r[j], column);
        }

        _q = DenseMatrix.FromColumnMajor(Trial.Rows, Trial.Columns, q);
    }

    /// <summary>Descends until a step is smaller than the tolerance, relative to Ax.</summary>
    public void Descend(double[] x, double tolerance)
    {
        _trial.Matrix.Apply(x, _u);
        Array.Clear(_dual);
        double size = TensorPrimitives.Norm<double>(_u), change = 0.3;
        for (int step = 0; step < MostSteps && change > tolerance; step++)
        {
            Linearise();
            SolveModel(penalty: 1 / change);
            TensorPrimitives.Add(_u, _step, _u);
            change = TensorPrimitives.Norm<double>(_step) / size;
        }

        _q.ApplyTranspose(_u, x);
        for (int j = Trial.Columns - 1; j >= 0; j--)
        {
            x[j] /= _r[(j * Trial.Columns) + j];
            TensorPrimitives.MultiplyAdd(_r.AsSpan(j * Trial.Columns, j), -x[j], x.AsSpan(0, j), x.AsSpan(0, j));
        }
    }

    private static double[] Row() => new double[Trial.Rows];

    // The rows are a whole number of registers at every width.
    private static Span<Lanes> Registers(double[] row) => MemoryMarshal.Cast<double, Lanes>(row.AsSpan());

    /// <summary>Each row's σ as a function of v: its kink, and its slopes below and above.</summary>
    private void Linearise()
    {
        Span<Lanes> u = Registers(_u), b = Registers(_trial.Measurements);
        Span<Lanes> kinks = Registers(_kinks), lower = Registers(_lower), upper = Registers(_upper);
        for (int i = 0; i < u.Length; i++)
        {
            Lanes z = (u[i] * u[i]) - b[i], slope = 2 * Vector.Abs(u[i]);
            Vector<long> capped = Vector.GreaterThan(Vector.Abs(z), new Lanes(Trial.Cap));
            kinks[i] = -0.5 * z / u[i];
            Lanes shift = _linearisesG
                ? Vector.ConditionalSelect(capped, Vector.CopySign(slope, kinks[i]), Lanes.Zero)
                : Lanes.Zero;
            slope = _linearisesG ? slope : Vector.ConditionalSelect(capped, Lanes.Zero, slope);
            (lower[i], upper[i]) = (shift - slope, shift + slope);
        }
    }

    private void SolveModel(double penalty)
    {
        Span<Lanes> kinks = Registers(_kinks), lower = Registers(_lower), upper = Registers(_upper);
        Span<Lanes> step = Registers(_step), target = Registers(_target), dual = Registers(_dual);
        double curvature = penalty + 2, inverse = 1 / curvature, softness = 1 / penalty;
        step.Clear();
        for (int inner = 0; inner < MostInnerSteps; inner++)
        {
            for (int i = 0; i < step.Length; i++)
            {
                Lanes pull = (penalty * step[i]) - dual[i];
                Lanes slope = Vector.MinNative(Vector.MaxNative(pull - (curvature * kinks[i]), lower[i]), upper[i]);
                target[i] = step[i] + (Relaxation * (((pull - slope) * inverse) - step[i])) + (dual[i] * softness);
            }

            _q.ApplyTranspose(_target, _coordinates);
            _q.Apply(_coordinates, _step);
            Lanes gap = Lanes.Zero, length = Lanes.Zero;
            for (int i = 0; i < step.Length; i++)
            {
                Lanes next = penalty * (target[i] - step[i]), moved = (next - dual[i]) * softness;
                (dual[i], gap, length) = (next, gap + (moved * moved), length + (step[i] * step[i]));
            }

            if (Vector.Sum(gap) <= InnerAccuracy * InnerAccuracy * Vector.Sum(length))
            {
                return;
            }
        }
    }
}
