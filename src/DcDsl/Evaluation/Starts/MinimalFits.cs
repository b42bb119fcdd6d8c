using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>Fits of a curve through a few random rows each, one to a lane.</summary>
internal sealed class MinimalFits
{
    public const int Lanes = LaneSystems.Lanes;

    // So few rows mostly have an exact fit, which Gauss–Newton steps reach fastest. A slow one is seldom good.
    private const double FirstDamping = 1e-9;
    private const double LeastRetryDamping = 1e-5;
    private const int MostSteps = 10;

    // Ends the draw where nearly every row has a weight of 0.
    private const int MostDraws = 100;

    private readonly Term _all, _few;
    private readonly Evaluator _sum;
    private readonly LaneSystems _systems;
    private readonly Column _points, _data;

    // Without their padding: the data that the formula reads, and each component of its Jacobian and its residuals.
    private readonly Column[] _columns, _stretches;
    private readonly int[] _rows;
    private readonly (int Steps, double Squares)[] _states = new (int, double)[Lanes];
    private readonly int _unknowns;

    public MinimalFits(Term term, int size)
    {
        // The rows of one fit are padded to whole registers.
        int[] rows = new int[Team.Count(size, Simd.Width) * Simd.Width];
        _few = term.Sample(rows) ?? throw new InvalidOperationException("The term has no rows of its own.");
        _sum = new Evaluator([_few], null, term.Map.Domain.Layout);
        (_all, Size, _unknowns, _rows) = (term, size, _sum.Unknowns, new int[size]);
        (_systems, _points) = (new(size * term.Width, _unknowns), Column.Allocate(Lanes * _unknowns));
        _columns = Array.ConvertAll(_few.Settings.Data, column => column.Slice(0, size));
        _data = Column.Allocate(Lanes * size * _columns.Length);
        _stretches = new Column[(_unknowns + 1) * term.Width];
        for (int at = 0; at < _stretches.Length; at++)
        {
            (int j, int c) = Math.DivRem(at, term.Width);
            Column all = j < _unknowns ? _few.Sweep.Jacobian(j) : _few.Sweep.Residuals;
            _stretches[at] = all.Slice(c * rows.Length, size);
        }
    }

    /// <summary>The rows of one fit.</summary>
    public int Size { get; }

    /// <summary>The fewest rows that determine as many unknowns as any number does, at a guess.</summary>
    public static MinimalFits Smallest(Term term, Column guess)
    {
        int free = guess.Length - (term.Map.Domain.Spheres?.Stretches.Length ?? 0);
        var fits = new MinimalFits(term, Team.Count(free, term.Width));
        for (int rank = fits.Rank(guess); rank < free && fits.Size < term.Rows;)
        {
            var larger = new MinimalFits(term, fits.Size + 1);
            (int before, rank) = (rank, larger.Rank(guess));
            if (rank <= before)
            {
                break;
            }

            fits = larger;
        }

        return fits;
    }

    /// <summary>Where a lane's fit is.</summary>
    public Column Point(int lane) => _points.Slice(lane * _unknowns, _unknowns);

    /// <summary>Gives a lane new rows. Its fit starts at its point.</summary>
    public void Begin(int lane, ref SplitMix random)
    {
        Span<int> rows = _rows;
        for (int k = 0, draws = 0; k < Size; draws++)
        {
            rows[k] = random.Below(_all.Rows);
            bool isNew = _all.Settings.RowWeights[rows[k]] > 0 && !rows[..k].Contains(rows[k]);
            k += isNew || draws > MostDraws * Size ? 1 : 0;
        }

        int at = lane * Size * _columns.Length;
        foreach (Column column in _all.Settings.Data)
        {
            foreach (int row in rows)
            {
                _data[at++] = column[row];
            }
        }

        (_states[lane], _systems.Damping[lane]) = ((0, double.PositiveInfinity), FirstDamping);
    }

    /// <summary>Tries a lane's step, or its start. Returns whether it wants another.</summary>
    /// <param name="lane">The lane.</param>
    /// <param name="enough">A sum of squares that ends the fit.</param>
    [MethodImpl(Compile.HotLoop)]
    public bool Try(int lane, double enough)
    {
        (int steps, double before) = _states[lane];
        (Column point, Column x, Box? bounds) = (Point(lane), _sum.X, _all.Map.Domain.Bounds);
        for (int j = 0; j < _unknowns; j++)
        {
            x[j] = point[j] + (steps > 0 ? _systems.Step(lane, j) : 0);
            x[j] = bounds?.Clamp(j, x[j]) ?? x[j];
        }

        double squares = Evaluate(lane);
        ref double damping = ref _systems.Damping[lane];
        if (!(squares < before))
        {
            damping = Math.Max(damping * WeightedFit.DampingRise, LeastRetryDamping);
            return steps > 0 && ++_states[lane].Steps < MostSteps;
        }

        point.CopyFrom(x);
        _systems.Take(lane, _stretches);
        (_states[lane], damping) = ((steps + 1, squares), damping / WeightedFit.DampingFall);
        return squares > enough && squares < (1 - WeightedFit.LeastGain) * before && steps < MostSteps;
    }

    /// <summary>Works out the next step of every lane.</summary>
    public void Aim() => _systems.Solve();

    private int Rank(Column guess)
    {
        var random = new SplitMix(0, 0);
        for (int lane = 0; lane < Lanes; lane++)
        {
            Point(lane).CopyFrom(guess);
            Begin(lane, ref random);
            Try(lane, 0);
            _systems.Damping[lane] = 0;
        }

        Aim();
        return Enumerable.Range(0, Lanes).Max(_systems.Rank);
    }

    [MethodImpl(Compile.HotLoop)]
    private double Evaluate(int lane)
    {
        ReadOnlySpan<double> data = _data.Span[(lane * Size * _columns.Length)..];
        foreach (ref readonly Column column in _columns.AsSpan())
        {
            foreach (ref double entry in column.Span)
            {
                entry = data[0];
                data = data[1..];
            }
        }

        _few.Read(0);
        double squares = 0;
        foreach (ref readonly Column component in _stretches.AsSpan()[^_few.Width..])
        {
            foreach (double z in component.Span)
            {
                squares += z * z;
            }
        }

        return squares;
    }
}
