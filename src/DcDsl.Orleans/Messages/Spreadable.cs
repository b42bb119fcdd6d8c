using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Orleans;

/// <summary>What coordinator and workers agree on: which terms can be spread, and how a penalty is sent.</summary>
internal abstract class Spreadable
{
    /// <summary>The class of a problem and its unknowns, in words.</summary>
    public static string FormOf(Problem problem) => FormattableString.Invariant(
        $"{problem.GetType()} with {problem.Unknowns} unknowns") +
        (problem.Evaluator.Domain.HasIntercept ? ", the last an intercept" : "");

    /// <summary>Whether a term is one on data, and not a constraint or a penalty on x.</summary>
    public static bool HoldsData(Term term) =>
        term is { Smoother.IsConstraint: false, Map.Structure: > Structure.Grid }
        && !(term.Map.IsCurve && term.Settings.DataRows is null);

    /// <summary>Why a term cannot be spread, if it cannot.</summary>
    public static string? Objection(Term term) => term switch
    {
        { Smoother.IsConstraint: true } => "it is a constraint",
        { Width: > 1 } => "its residuals are vectors",
        { Settings.CountForm: not CountForm.None } => "[Poisson] needs all its counts in one place",
        { Map: not (LinearMap { Matrix: not null } or CurveMap) } =>
            "its map is neither a dense or sparse matrix nor a curve",
        { Smoother.CouplesRows: true } and not Term<TrimmedL1> =>
            $"{term.BoxedPenalty.GetType().Name} ranks or groups rows, and of such penalties only TrimmedL1 can be",
        _ when !Of(term).IsPlain => $"{term.BoxedPenalty.GetType().Name} holds a reference, which cannot be sent",
        _ => null,
    } is { } reason
        ? $"{term.Name} cannot be spread: {reason}."
        : null;

    /// <summary>What deals with the type of a term's penalty.</summary>
    public static Spreadable Of(Term term) =>
        (Spreadable)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(term.BoxedPenalty.GetType()))!;

    protected abstract bool IsPlain { get; }

    /// <summary>Gives a shard's term the penalty whose bits its <see cref="Remote"/> has sent.</summary>
    public abstract void Unpack(Term term, ReadOnlySpan<double> bits);

    /// <summary>What stands for a term at the coordinator.</summary>
    public abstract Term Remote(Term term, RemoteMap map);

    private sealed class Typed<TPenalty> : Spreadable
        where TPenalty : struct, IPenalty<TPenalty>
    {
        protected override bool IsPlain => !RuntimeHelpers.IsReferenceOrContainsReferences<TPenalty>();

        public override void Unpack(Term term, ReadOnlySpan<double> bits) =>
            ((Term<TPenalty>)term).Penalty = MemoryMarshal.Read<TPenalty>(MemoryMarshal.AsBytes(bits));

        public override Term Remote(Term term, RemoteMap map) =>
            new RemoteTerm<TPenalty>((Term<TPenalty>)term, map, Pack(term));

        /// <summary>The bits of the term's penalty. K is left out, as only the coordinator can count to it.</summary>
        private static double[] Pack(Term term)
        {
            TPenalty penalty = ((Term<TPenalty>)term).Penalty;
            penalty = penalty is TrimmedL1 trimmed ? (TPenalty)(object)new TrimmedL1(0, trimmed.Lambda) : penalty;
            double[] bits = new double[(Unsafe.SizeOf<TPenalty>() / sizeof(double)) + 1];
            MemoryMarshal.Write(MemoryMarshal.AsBytes(bits.AsSpan()), in penalty);
            return bits;
        }
    }
}
