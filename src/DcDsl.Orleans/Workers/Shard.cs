using System.IO.Hashing;
using System.Runtime.InteropServices;
using DcDsl.Algebra;

namespace DcDsl.Orleans;

/// <summary>A generated problem on some of the rows.</summary>
internal sealed class Shard
{
    // A start only has to lie in the right valley.
    private const double StartTolerance = 1e-3;

    private readonly Problem _problem;
    private readonly ShardTerm[] _terms;

    public Shard(Problem problem, int index, LoadOrder order)
    {
        if (Spreadable.FormOf(problem) is var form && form != order.Form)
        {
            throw new InvalidOperationException($"It is a {form}, but the coordinator has a {order.Form}.");
        }

        Term[] terms = Array.ConvertAll(order.Terms, name => problem.Terms.Single(term => term.Name == name));
        if (terms.Select(Spreadable.Objection).OfType<string>().FirstOrDefault() is { } objection)
        {
            throw new NotSupportedException(objection);
        }

        (_problem, _terms) = (problem, Array.ConvertAll(terms, term => new ShardTerm(term, index)));
        Loaded = new(Array.ConvertAll(
            terms, term => new TermRows(term.Rows, term.Map.ProductCost, term.Map.GramCost, Hash(term))));
    }

    public Loaded Loaded { get; }

    /// <summary>Returns the answer to the last command.</summary>
    public double[] Run(Command[] commands)
    {
        double[] answer = [];
        foreach (Command command in commands)
        {
            answer = command.Pass != Pass.Search ? _terms[command.Term].Run(command.Pass, command.Numbers)
                : ReferenceEquals(command, commands[^1]) ? Search(command.Numbers)
                : [];
        }

        GC.KeepAlive(this);
        return answer;
    }

    private static ulong Hash(Term term)
    {
        var hash = new XxHash3();
        Add<double>(term.Settings.RowWeights.Span);
        Array.ForEach(term.Settings.Data, column => Add<double>(column.Span));
        if (term.Map.Matrix is SparseMatrix sparse)
        {
            SparseRows rows = sparse.ByRows();
            Add<int>(rows.Starts);
            Add<int>(rows.Indices);
            Add<double>(rows.Values);
        }
        else if (term.Map is { IsCurve: false, Matrix: DenseMatrix dense })
        {
            for (int j = 0; j < dense.Columns; j++)
            {
                Add<double>(dense.Storage[j].Span);
            }
        }

        return hash.GetCurrentHashAsUInt64();

        // In pieces, as a span counts its bytes in an int.
        void Add<T>(ReadOnlySpan<T> values)
            where T : struct
        {
            const int Piece = 1 << 20;
            for (; !values.IsEmpty; values = values[Math.Min(Piece, values.Length)..])
            {
                hash.Append(MemoryMarshal.AsBytes(values[..Math.Min(Piece, values.Length)]));
            }
        }
    }

    /// <summary>Searches as if its rows were a sample of all.</summary>
    /// <param name="numbers">The seed, each term's K, the guess, and any lower and upper bounds.</param>
    private double[] Search(double[] numbers)
    {
        int unknowns = _problem.Unknowns;
        double[] x = numbers[(1 + _terms.Length)..][..unknowns], bounds = numbers[(1 + _terms.Length + unknowns)..];
        _problem.Evaluator.Domain.SetBounds(bounds.AsSpan(0, bounds.Length / 2), bounds.AsSpan(bounds.Length / 2));
        _problem.Schedule = new AdaptiveSchedule();
        for (int k = 0; k < _terms.Length; k++)
        {
            _terms[k].StandForAll((int)numbers[1 + k]);
        }

        _problem.Search(x, new() { Seed = (int)numbers[0], Tolerance = StartTolerance });
        _problem.ClearBounds();
        Array.ForEach(_terms, term => term.StandForItself());
        return x;
    }
}
