module DcDsl.FSharp.Tests.Check

open System
open DcDsl
open Xunit

let within (tolerance: float) (expected: float list) (actual: float[]) =
    Assert.Equal(expected.Length, actual.Length)
    Seq.iter2 (fun (e: float) (a: float) -> Assert.Equal(e, a, tolerance)) expected actual

let near = within 1e-6

let converged (result: SolveResult) =
    Assert.Equal(SolveStatus.Converged, result.Status)

/// Solves twice from one start, and checks that the second solve takes steps and no memory.
let solveWithoutAllocating (problem: Problem) (start: float[]) =
    problem.Solve(Array.copy start) |> ignore
    let x = Array.copy start
    let before = GC.GetAllocatedBytesForCurrentThread()
    let result = problem.Solve x
    let allocated = GC.GetAllocatedBytesForCurrentThread() - before
    Assert.Equal(0L, allocated)
    Assert.NotEqual(0, result.Iterations)
    x
