using System.Diagnostics;

namespace DcDsl.Cli.Output;

/// <summary>
/// Shows on standard error how a long run is going: one line that is redrawn on a screen, or a line now and then in a
/// log. A short run shows nothing.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private const int BarWidth = 30;

    private readonly Terminal terminal;
    private readonly Func<string> describe;
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread painter;

    public ProgressLine(Terminal terminal, Func<string> describe)
    {
        (this.terminal, this.describe) = (terminal, describe);

        // A thread of its own, since a solve may keep the whole pool busy.
        painter = new Thread(Paint) { IsBackground = true };
        painter.Start();
    }

    public static string Bar(long done, long total) =>
        $"[{new string('#', (int)(BarWidth * done / total)).PadRight(BarWidth, '.')}] {100 * done / total,3}%";

    public void Dispose()
    {
        finished.Set();
        painter.Join();
        finished.Dispose();
    }

    private void Paint()
    {
        (double first, double period) = terminal.ErrorIsScreen ? (0.7, 0.2) : (2, 10);
        int drawn = 0;
        for (double wait = first; !finished.Wait(TimeSpan.FromSeconds(wait)); wait = period)
        {
            string line = $"{Stopwatch.GetElapsedTime(began).TotalSeconds,4:0} s  {describe()}";
            terminal.Error.Write(terminal.ErrorIsScreen ? $"\r{line.PadRight(drawn)}" : line + terminal.Error.NewLine);
            drawn = terminal.ErrorIsScreen ? line.Length : 0;
        }

        if (drawn > 0)
        {
            // Two more for the ^C that the terminal may have echoed.
            terminal.Error.Write($"\r{new string(' ', drawn + 2)}\r");
        }
    }
}
