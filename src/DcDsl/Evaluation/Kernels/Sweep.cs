using System.ComponentModel;
using System.Runtime.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.CompilerServices;

/// <summary>What one term's generated loops read and write. They work at the point x + Step·direction.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Sweep
{
    private readonly Column[] _data;

    private protected Sweep(TermSettings settings, RowMap map, Smoother smoother, RowState state)
    {
        (Settings, Map, Smoother, State, _data) = (settings, map, smoother, state, settings.Data);
        (Point, Direction, Order, Count) = (map.Point, map.Direction, map.Bandwidth, map.Rows / map.Width);
        Residuals = state.Residuals;
    }

    /// <summary>Lx; x itself for a stencil or a curve; and for blocks, x at the step.</summary>
    public Column Point { get; }

    /// <summary>The same for the direction.</summary>
    public Column Direction { get; }

    /// <summary>How far along the direction to go.</summary>
    public double Step { get; internal set; }

    /// <summary>The order of a difference map.</summary>
    public int Order { get; }

    /// <summary>The number of rows, which is also the distance from one component of a row to the next.</summary>
    public int Count { get; }

    /// <summary>The indices and the derivatives of a block map.</summary>
    public BlockRows Blocks => ((BlockMap)Map).Storage;

    /// <summary>What the formula of a term of counts is to give.</summary>
    public CountForm CountForm => Settings.CountForm;

    /// <summary>z.</summary>
    public Column Residuals { get; }

    /// <summary>The derivative of the formula.</summary>
    public Column Derivatives { get; internal init; }

    /// <summary>The vector whose product with Lᵀ is the term's gradient.</summary>
    public Column Adjoint { get; internal init; }

    internal TermSettings Settings { get; }

    internal RowMap Map { get; }

    internal Smoother Smoother { get; }

    internal RowState State { get; }

    /// <summary>Whether the surrogate in use is the adaptive one, with multipliers.</summary>
    internal bool IsAugmented { get; set; }

    /// <summary>A sum past which a loop may stop.</summary>
    internal double Bound { get; set; } = double.PositiveInfinity;

    /// <summary>Whether trials along this direction have so far been refused on their first rows.</summary>
    internal bool FailsEarly { get; set; }

    /// <summary>A column of row data.</summary>
    [MethodImpl(Compile.Inline)]
    public Column Data(int index) => _data[index];

    /// <summary>A number that all rows share.</summary>
    [MethodImpl(Compile.Inline)]
    public double Scalar(int index) => Settings.Scalars[index].Value;

    /// <summary>A parameter of a curve.</summary>
    [MethodImpl(Compile.Inline)]
    public double Parameter(int index) => double.MultiplyAddEstimate(Step, Direction[index], Point[index]);

    /// <summary>The derivatives by one parameter of a curve, or by one part of a complex entry.</summary>
    public Column Jacobian(int index) => State.IsTrial ? Derivatives : Map.Written(index);

    /// <summary>A sweep for values at trial points. Any derivatives that a loop writes to it are lost.</summary>
    internal abstract Sweep ForTrials();
}

/// <summary>The sweep of a term with a known type of penalty.</summary>
/// <typeparam name="TPenalty">The penalty.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Sweep<TPenalty> : Sweep
    where TPenalty : struct, IPenalty<TPenalty>
{
    private const int FewestProbedRows = 64;

    private readonly GridMap? _grid;

    internal Sweep(TermSettings settings, RowMap map, Smoother<TPenalty> smoother, RowState state)
        : base(settings, map, smoother, state) => (Typed, _grid) = (smoother, map as GridMap);

    /// <summary>The penalty, ready to be inlined.</summary>
    public PenaltyRows<TPenalty> Rows
    {
        [MethodImpl(Compile.Inline)]
        get => new(
            Typed,
            State,
            Settings.Weight,
            Settings.HasRowWeights ? State.Weights : default,
            IsAugmented ? State.Multipliers : default);
    }

    internal Smoother<TPenalty> Typed { get; }

    internal override Sweep ForTrials()
    {
        var state = new RowState(State);
        return new Sweep<TPenalty>(Settings, Map, Typed, state) { Derivatives = state.Slopes };
    }

    /// <summary>Runs a generated loop over all rows.</summary>
    [MethodImpl(Compile.HotLoop)]
    internal double Run<TLoop>()
        where TLoop : struct, IRowLoop<TPenalty>
    {
        if (_grid is not null)
        {
            return Map.Team.Run(new GridJobs<TLoop>(this, _grid), _grid.Bands).A;
        }

        int rows = Count;
        var loop = new Stretch<TLoop>(this, 0, 0);
        if (FailsEarly && rows >= FewestProbedRows && double.IsFinite(Bound))
        {
            double head = Simd.RunWhole(in loop, 0, Column.Padded(rows / 16)).A;
            if (head > Bound)
            {
                return head;
            }

            FailsEarly = false;
        }

        return Map.Team.Run(in loop, rows).A;
    }

    private readonly struct Stretch<TLoop>(Sweep<TPenalty> sweep, int offset, int stride) : ILoop
        where TLoop : struct, IRowLoop<TPenalty>
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV> => new(TLoop.Run<TV>(sweep, new RowRange(start, end, offset, stride)));
    }

    private readonly struct GridJobs<TLoop>(Sweep<TPenalty> sweep, GridMap grid) : IJobs
        where TLoop : struct, IRowLoop<TPenalty>
    {
        public Totals Run(int job)
        {
            (int first, int end) = grid.Band(job);
            int width = grid.LineLength, pixels = grid.Pixels, inner = Math.Min(end, pixels - width);
            Totals totals = default;
            for (int line = first; line < end; line += width)
            {
                totals += Run(line, line + width - 1, 0, 1) + Run(line + width - 1, line + width, 0, 0);
            }

            return totals + Run(first, inner, pixels, width) + Run(inner, end, pixels, 0);
        }

        private Totals Run(int start, int end, int offset, int stride) =>
            Simd.Run(new Stretch<TLoop>(sweep, offset, stride), offset + start, offset + end);
    }
}
