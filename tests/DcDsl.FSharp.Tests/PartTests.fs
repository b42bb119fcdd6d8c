/// Parts written in F#, inside generated problems.
module DcDsl.FSharp.Tests.PartTests

open DcDsl
open DcDsl.Models
open FSharpExample.Parts
open Xunit

let private ones count =
    DenseMatrix(count, 1, Array.create count 1.)

let private beacons = Distances [| 0., 0.; 6., 0.; 0., 8.; 6., 8.; 3., -1. |]

[<Theory; InlineData(0.25, 5.); InlineData(0.5, 10.); InlineData(0.9, 18.)>]
let ``A penalty finds a quantile`` (level: float) (quantile: float) =
    let problem =
        RegressionProblem(ones 19, [| 1.0 .. 19.0 |], Pinball level, L1 0., intercept = false)

    Check.near [ quantile ] (Check.solveWithoutAllocating problem [| 100. |])

[<Fact>]
let ``A smooth penalty finds the centre of symmetric data`` () =
    let problem =
        RegressionProblem(ones 4, [| -95.; 4.; 6.; 105. |], PseudoHuber 1., L1 0., intercept = false)

    Check.near [ 5. ] (Check.solveWithoutAllocating problem [| 0. |])

[<Fact>]
let ``An operator recovers the jumps of a staircase`` () =
    Assert.True(DerivativeCheck.Of(RunningSum 6).Passed)

    let problem =
        CompressedSensing(RunningSum 6, [| 0.; 2.; 2.; 2.; 7.; 7. |], Mcp(0.01, 3.))

    Check.near [ 0.; 2.; 0.; 0.; 5.; 0. ] (Check.solveWithoutAllocating problem (Array.zeroCreate 6))

[<Fact>]
let ``A map locates a point despite an echo`` () =
    Assert.True(DerivativeCheck.Of(beacons, [| 1.; 2. |]).Passed)
    let problem = NonlinearFit(beacons, [| 5.; 5.; 5.; 5.; 60. |], Pinball 0.5)
    Check.near [ 3.; 4. ] (Check.solveWithoutAllocating problem [| 1.; 1. |])

[<Fact>]
let ``A schedule sets the smoothing`` () =
    let problem =
        NonlinearFit(beacons, [| 5.; 5.; 5.; 5.; 60. |], Pinball 0.5, Schedule = Harmonic())

    Check.within 0.05 [ 3.; 4. ] (Check.solveWithoutAllocating problem [| 1.; 1. |])
    let seen = ResizeArray()

    let options =
        SolveOptions(MaxIterations = 4, Observer = (fun step -> seen.Add step.Smoothing))

    problem.Solve([| 1.; 1. |], options) |> ignore
    Check.near [ 1.; 1. / 2.; 1. / 3.; 1. / 4. ] (seen.ToArray())
