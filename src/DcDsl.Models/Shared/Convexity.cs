namespace DcDsl.Models;

/// <summary>Which terms are known to have a convex penalty.</summary>
internal static class Convexity
{
    extension(Term term)
    {
        public bool IsConvex => term is Term<L1> or Term<Squared> or Term<Huber> or Term<Logistic> or Term<Hinge>
            or Term<GroupNorm> or Term<LargestL1> or Term<SortedL1> or Term<Sum>;
    }
}
