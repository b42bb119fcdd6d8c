module DcDsl.FSharp.Tests.OptionTests

open System.Threading
open DcDsl
open DcDsl.Models
open Xunit

let private phase () =
    PhaseRetrieval(DenseMatrix(4, 2, [| 1.; 0.; 0.; 1.; 1.; 1.; 1.; -2. |]), [| 1.; 4.; 9.; 9. |], L1())

[<Fact>]
let ``An observer is a closure, and a status is a pattern`` () =
    let problem = phase ()
    problem.Schedule <- PowerSchedule(alpha = 2., initialSmoothing = 0.5)
    problem.Backtracking <- Backtracking(shrink = 0.5)
    let seen = ResizeArray()

    let options =
        SolveOptions(MaxIterations = 4, Tolerance = 1e-12, Observer = (fun step -> seen.Add step.Smoothing))

    match problem.Solve([| 5.; 1. |], options).Status with
    | SolveStatus.IterationLimit -> Check.near [ for k in 1..4 -> 0.5 / sqrt (float k) ] (seen.ToArray())
    | status -> Assert.Fail $"It ended as {status}."

[<Fact>]
let ``A token can be given without options`` () =
    let result = phase().Solve([| 5.; 1. |], cancellationToken = CancellationToken true)
    Assert.Equal(SolveStatus.Cancelled, result.Status)

[<Fact>]
let ``Results pipe, and can be captured`` () =
    let problem = phase ()

    let best =
        [ [| 5.; 1. |]; [| -0.8; -1.7 |] ]
        |> List.map (fun x -> x, problem.Solve x)
        |> List.minBy (fun (_, result) -> result.Objective)
        |> fst

    Check.near [ 1.; 2. ] (Array.map abs best)

[<Fact>]
let ``A problem changes between solves, and takes array literals`` () =
    let problem = phase ()
    problem.Penalty <- L1 2.
    problem.Term.SetRowWeights [| 1.; 1.; 1.; 0. |]
    Assert.Equal(28., problem.Objective [| 0.; 0. |])
    Check.near [ 0.; -4.; -8.; -8. ] (problem.Term.Residuals [| 1.; 0. |])
