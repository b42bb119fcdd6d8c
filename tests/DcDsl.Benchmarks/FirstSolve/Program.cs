// Prints the seconds that a fresh process takes to build and search one problem, then to do so again, and the error.
using System.Diagnostics;
using System.Runtime.CompilerServices;
using DcDsl;
using DcDsl.Models;

PhaseTrial trial = PhaseTrial.Generate(seed: 1, trial: 0, omega: 1000);
double[] x = new double[trial.Truth.Length];
Console.WriteLine($"{Search():R} {Search():R} {trial.Error(x):R}");

double Search()
{
    Array.Clear(x);
    long began = Stopwatch.GetTimestamp();
    Recover(trial, x);
    return Stopwatch.GetElapsedTime(began).TotalSeconds;
}

// A method of its own, so that compiling it and loading its types fall inside the timing.
[MethodImpl(MethodImplOptions.NoInlining)]
static void Recover(PhaseTrial trial, double[] x) =>
    new PhaseRetrieval<CappedL1>(trial.Matrix, trial.Measurements, new CappedL1(beta: 1000)).Search(x);
