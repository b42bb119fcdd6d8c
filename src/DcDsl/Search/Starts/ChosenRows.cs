using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>Chooses the rows of a term that a start is fitted to.</summary>
internal static class ChosenRows
{
    /// <summary>Keeps the weights of the rows within a distance, in every component, and counts those rows.</summary>
    public static int Within(Term term, double distance, Column lengths, Column weights, Column chosen)
    {
        int count = (int)term.Map.Team.Run(new ChoiceLoop(lengths, weights, distance, chosen), term.Rows).A;
        for (int at = term.Rows; at < term.Length; at += term.Rows)
        {
            chosen.Span[..term.Rows].CopyTo(chosen.Span[at..]);
        }

        return count;
    }

    private readonly struct ChoiceLoop(Column lengths, Column weights, double distance, Column chosen) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV count = default, farthest = TV.Broadcast(distance);
            for (int i = start; i < end; i += TV.Count)
            {
                TV weight = TV.LessOrEqual(TV.Abs(lengths.Load<TV>(i)), farthest) & weights.Load<TV>(i);
                chosen.Store(i, weight);
                count += TV.Less(default, weight) & TV.Broadcast(1);
            }

            return new(TV.Sum(count));
        }
    }
}
