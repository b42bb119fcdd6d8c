using System.Diagnostics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;
using DcDsl.Numerics;

namespace DcDsl.Tests;

/// <summary>A process has one SIMD width, so the other widths are tested in child processes.</summary>
public partial class WidthTests
{
    private const string ExpectedBits = "DCDSL_EXPECTED_BITS";

    [Theory]
    [InlineData(512, "DOTNET_PreferredVectorBitWidth", "512")]
    [InlineData(256, "DOTNET_EnableAVX512", "0")]
    [InlineData(128, "DOTNET_EnableAVX2", "0")]
    [InlineData(64, "DOTNET_EnableHWIntrinsic", "0")]
    public async Task MarkedTestsPassAtAnotherWidth(int bits, string variable, string value)
    {
        Assert.SkipWhen(bits == 64 * Simd.Width, $"This process itself runs them at {bits} bits.");
        Assert.SkipUnless(IsSupported(bits), $"This machine has no {bits}-bit registers.");
        string host = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [GetType().Assembly.Location] : [];
        var start = new ProcessStartInfo(host, [.. assembly, "-trait", "Simd=EveryWidth", "-noColor"])
        {
            RedirectStandardOutput = true,
            Environment = { [variable] = value, [ExpectedBits] = $"{bits}" },
        };

        using Process child = Process.Start(start)!;
        using CancellationTokenRegistration stop = TestContext.Current.CancellationToken.Register(child.Kill);
        string output = await child.StandardOutput.ReadToEndAsync();
        await child.WaitForExitAsync();

        Assert.True(child.ExitCode == 0 && HundredsPassed().IsMatch(output), output);
    }

    [Fact, EveryWidth]
    public void LoopsRunAtTheWidthThatWasAskedFor()
    {
        double bits = 64 * Simd.RunWhole(default(CountLanes), 0, 8).A;

        Assert.Equal(Environment.GetEnvironmentVariable(ExpectedBits) ?? $"{64 * Simd.Width}", $"{bits}");
    }

    private static bool IsSupported(int bits) => bits switch
    {
        512 => Avx512F.IsSupported,
        256 => Avx2.IsSupported,
        128 => Sse2.IsSupported || AdvSimd.IsSupported,
        _ => true,
    };

    [GeneratedRegex(@"Total: \d{3,}, Errors: 0, Failed: 0")]
    private static partial Regex HundredsPassed();

    private readonly struct CountLanes : ILoop
    {
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, CompilerServices.ILanes<TV> => new(TV.Count);
    }
}
