namespace DcDsl.Tests.Support;

internal static class Allocation
{
    /// <summary>The bytes that an action allocates on this thread.</summary>
    public static long Of(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>The same once it has been compiled.</summary>
    public static long OfRepeated(Action action)
    {
        action();
        return Of(action);
    }
}
