using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>The terms of a small fit, and their Gauss–Newton model at the current point.</summary>
internal sealed class LaneModel<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>The generator writes a kernel for a curve of up to this many parameters.</summary>
    public const int MostUnknowns = 16;

    // Past this many bytes of rows, fits side by side leave the cache, and each alone fills its registers as well.
    private const long MostBatchBytes = 4 << 20;

    // The records of one fit are indexed by an int.
    private const long MostBytes = 1L << 33;

    private readonly LaneRows<TV> _first;
    private readonly int _sums;
    private LaneState<TV> _state;

    public LaneModel(params LaneTerm<TV>[] terms)
    {
        (Terms, _first) = (terms, terms[0].Loss.Rows);
        (Unknowns, _sums) = (_first.Unknowns, _first.Unknowns + LaneAlgebra<TV>.Start(_first.Unknowns));
        Gradient = Pool.Take(_sums);
        IsSmooth = Array.TrueForAll(terms, term => term.Loss.IsSmooth);
        IsParabolic = Array.TrueForAll(terms, term => term.Loss.IsParabolic);
        IsAffine = Array.TrueForAll(terms, term => term.Term.IsAffine);
    }

    public LaneTerm<TV>[] Terms { get; }

    public int Unknowns { get; }

    public RegisterPool<TV> Pool => _first.Pool;

    public bool IsSmooth { get; }

    /// <inheritdoc cref="LaneLoss{TV}.IsParabolic"/>
    public bool IsParabolic { get; }

    public bool IsAffine { get; }

    /// <summary>What solves the normal equations.</summary>
    public FitKernel<TV> Kernel => Terms[0].Kernel;

    public Registers<TV> Gradient { get; }

    /// <summary>The lower triangle of JᵀWJ.</summary>
    public Registers<TV> Matrix => Gradient + Unknowns;

    public ref LaneState<TV> State => ref _state;

    /// <summary>The bounds, if any is finite.</summary>
    public Box? Bounds => Terms[0].Term.Map.Domain.Bounds;

    /// <summary>The model of a problem, if it is small and each term has a kernel and a loss for it.</summary>
    public static LaneModel<TV>? For(Evaluator sum, LaneLayout layout)
    {
        bool isBatch = layout == LaneLayout.OneFitEach;
        long registers = sum.Terms.Sum(term => 2L * term.Length * (LaneRows<TV>.Derivatives + sum.Unknowns));
        if (sum.Unknowns > MostUnknowns || sum.Spheres is not null
            || (isBatch ? registers * Unsafe.SizeOf<TV>() > MostBatchBytes : registers * sizeof(double) > MostBytes)
            || !Array.TrueForAll(sum.Terms, term => term.Map is CurveMap || (isBatch && IsLinear(term))))
        {
            return null;
        }

        var pool = new RegisterPool<TV>();
        List<LaneTerm<TV>> terms = [];
        foreach (Term term in sum.Terms)
        {
            if (term.NewFitKernel<TV>() is not { } kernel)
            {
                return null;
            }

            var rows = new LaneRows<TV>(pool, layout, term.Rows, term.Width, sum.Unknowns);
            if (LaneLosses<TV>.For(term.Smoother, rows) is not { } loss)
            {
                return null;
            }

            terms.Add(new(term, term.Map is CurveMap ? kernel : new LinearKernel<TV>(kernel, term.Map, rows), loss));
        }

        return new([.. terms]);
    }

    /// <inheritdoc cref="LaneTerm{TV}.Refresh"/>
    public void Refresh()
    {
        foreach (LaneTerm<TV> term in Terms)
        {
            term.Refresh();
        }
    }

    /// <summary>The merit at a trial point.</summary>
    [MethodImpl(Compile.HotLoop)]
    public TV Try(Registers<TV> x, in TV exact)
    {
        TV merit = default;
        foreach (LaneTerm<TV> term in Terms)
        {
            term.Linearize(x);
            merit += term.Loss.Evaluate(in exact);
        }

        return merit;
    }

    /// <summary>Moves the fits that the state has accepted to their trial, and builds the model of all.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Assemble(Registers<TV> x)
    {
        _state.Objective = _state.Merit = _state.Scale = default;
        _state.Complementarity = _state.Noise = _state.Rounding = _state.Smoothing = default;
        Registers<TV> sums = Gradient;
        for (int at = 0, end = _sums; at < end; at++)
        {
            sums[at] = default;
        }

        foreach (LaneTerm<TV> term in Terms)
        {
            term.Model(ref _state, x, Gradient, Matrix);
        }

        for (int at = 0, end = _first.IsOneFit ? _sums : 0; at < end; at++)
        {
            sums[at] = TV.Broadcast(TV.Sum(sums[at]));
        }
    }

    /// <inheritdoc cref="LaneLoss{TV}.Predict"/>
    [MethodImpl(Compile.HotLoop)]
    public TV Predict(Registers<TV> step)
    {
        TV gap = default;
        foreach (LaneTerm<TV> term in Terms)
        {
            gap += term.Loss.Predict(step);
        }

        return gap;
    }

    /// <summary>Writes how much each unknown moves the rows that have a curvature now, at another point.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Sensitivities(Registers<TV> x, Registers<TV> sizes)
    {
        for (int j = 0; j < Unknowns; j++)
        {
            sizes[j] = default;
        }

        foreach (LaneTerm<TV> term in Terms)
        {
            term.Linearize(x);
            LaneRows<TV> rows = term.Loss.Rows;
            for (int j = 0; j < Unknowns; j++)
            {
                TV size = default;
                for (int at = 0; at < rows.Count * rows.Stride; at += rows.RecordSize)
                {
                    TV derivative = rows.Trial[at + LaneRows<TV>.Derivatives + j];
                    size += TV.Abs(rows.Current[at + LaneRows<TV>.Curvature] * derivative * derivative);
                }

                sizes[j] += rows.Total(size);
            }
        }
    }

    /// <summary>The fits that have <see cref="WildRows"/> at a point.</summary>
    public TV FindWild(Registers<TV> x)
    {
        TV isWild = default;
        foreach (LaneTerm<TV> term in Terms)
        {
            term.Linearize(x);
            (LaneRows<TV> rows, TV largest, TV rest, TV surplus) = (term.Loss.Rows, default, default, default);
            for (int i = 0; i < rows.Count; i++)
            {
                largest = TV.MaxNative(largest, SizeOfRow(rows, i, x));
            }

            largest = rows.Largest(in largest);
            for (int i = 0; i < rows.Count; i++)
            {
                TV size = SizeOfRow(rows, i, x), isRest = TV.Less(size, TV.Broadcast(WildRows.RestShare) * largest);
                rest += isRest & size;
                surplus += TV.Less(default, size) & TV.Choose(isRest, TV.Broadcast(1), TV.Broadcast(-1));
            }

            isWild |= TV.Less(default, rows.Total(surplus))
                & TV.Less(TV.Broadcast(WildRows.LeastRatio) * rows.Total(rest), largest);
        }

        return isWild;
    }

    /// <summary>
    /// The fits of a batch that are dwarfed by <see cref="ConstantRows"/>. A single fit is checked by its problem.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public TV FindConstant()
    {
        TV constant = default;
        for (int k = 0; k < Terms.Length && !_first.IsOneFit; k++)
        {
            LaneRows<TV> rows = Terms[k].Loss.Rows;
            (Registers<TV> record, nint size) = (rows.Current, rows.RecordSize);
            for (int left = rows.Count * rows.Width; left > 0; left--, record += size)
            {
                TV isStill = TV.Equal(record[LaneRows<TV>.Derivatives], default);
                if (Lane.Any(isStill))
                {
                    for (int j = 1; j < Unknowns; j++)
                    {
                        isStill &= TV.Equal(record[LaneRows<TV>.Derivatives + j], default);
                    }

                    constant += isStill & TV.Abs(record[LaneRows<TV>.Slope] * record[LaneRows<TV>.Residual]);
                }
            }
        }

        // Under squares, slope times residual is twice the value.
        TV share = TV.Broadcast(ConstantRows.MostRatio / (1 + ConstantRows.MostRatio));
        return TV.Less(share * TV.Abs(_state.Objective), constant);
    }

    /// <summary>The sum of the sizes of a linearised row's terms, if it has a weight.</summary>
    private static TV SizeOfRow(LaneRows<TV> rows, int row, Registers<TV> x)
    {
        TV size = default;
        for (int at = row * rows.Stride; at < (row + 1) * rows.Stride; at += rows.RecordSize)
        {
            for (int j = 0; j < rows.Unknowns; j++)
            {
                size += TV.Abs(rows.Trial[at + LaneRows<TV>.Derivatives + j] * x[j]);
            }
        }

        return TV.Less(default, rows.Weights[row]) & size;
    }

    /// <summary>A kink on x itself is left to the general solver, whose zeros are exact.</summary>
    private static bool IsLinear(Term term) =>
        term is { Width: 1, Map.HasFixedEntries: true } && (!term.IsOnIdentity || term.Smoother.IsSmooth);
}
