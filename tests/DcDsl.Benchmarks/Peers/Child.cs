using System.ComponentModel;
using System.Diagnostics;

namespace DcDsl.Benchmarks;

/// <summary>A child process whose numerical libraries use one thread. Disposing of it ends it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _errors;

    public Child(string program, IEnumerable<string> arguments, string? blasCore = null)
    {
        ProcessStartInfo start = new(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["OPENBLAS_NUM_THREADS"] = start.Environment["OMP_NUM_THREADS"] = "1";
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        start.Environment.Remove("OPENBLAS_CORETYPE");
        if (blasCore is not null)
        {
            start.Environment["OPENBLAS_CORETYPE"] = blasCore;
        }

        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new AbsentException($"{Path.GetFileName(program)} is absent");
        }

        _errors = _process.StandardError.ReadToEndAsync();
    }

    public StreamReader Output => _process.StandardOutput;

    /// <summary>Runs an assembly that was built beside this one, and returns the numbers that it prints.</summary>
    public static double[] RunAssembly(string name, params string[] arguments)
    {
        using Child child = new("dotnet", [Path.Combine(AppContext.BaseDirectory, name + ".dll"), .. arguments]);
        return Format.ParseAll(child.ReadLine());
    }

    /// <summary>Runs a compiler. If it fails, what it builds counts as absent.</summary>
    public static void Build(string what, string program, params string[] arguments)
    {
        using Child child = new(program, arguments);
        string output = child.Output.ReadToEnd();
        child._process.WaitForExit();
        if (child._process.ExitCode != 0)
        {
            Console.Error.WriteLine(output + child._errors.Result);
            throw new AbsentException($"{what} could not be built");
        }
    }

    public string ReadLine() =>
        Output.ReadLine() ?? throw new InvalidOperationException($"A child process ended early. {_errors.Result}");

    public void WriteLine(string line) => _process.StandardInput.WriteLine(line);

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }
}
