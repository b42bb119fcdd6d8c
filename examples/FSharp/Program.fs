module FSharpExample.Program

open DcDsl
open DcDsl.Models
open FSharpExample.Parts
open FSharpProblems

let report title (x: float[]) (result: SolveResult) =
    match result.Status with
    | SolveStatus.Converged -> printfn "%s: %s" title (x |> Array.map (sprintf "%.4f") |> String.concat ", ")
    | status -> failwith $"{title} ended as {status}."

// A ready-made model.
let line =
    Regression(DenseMatrix(5, 1, [| 0.; 1.; 2.; 3.; 4. |]), [| 1.; 3.; 5.; 7.; -40. |])

let fit = line.Fit(TrimmedL1(k = 1))
report "Intercept and slope" [| fit.Intercept; fit.Coefficients[0] |] fit.Result

// A map and a penalty written in F#. The point is (3, 4), and the last range is an echo.
let beacons = Distances [| 0., 0.; 6., 0.; 0., 8.; 6., 8.; 3., -1. |]
let locate = NonlinearFit(beacons, [| 5.; 5.; 5.; 5.; 60. |], Pinball 0.5)
let position = [| 1.; 1. |]
locate.Solve position |> report "Position" position

// A problem declared in C#. The curve is 8·2^(−t), and one reading is wrong.
let decay = Decay(t = [| 0.; 1.; 2.; 3.; 4. |], y = [| 8.; 4.; 30.; 1.; 0.5 |])
let parameters = [| 1.; 1. |]
decay.Search parameters |> report "Height and rate" parameters

// Blocks of unknowns. Three stations make a triangle, and its first side is measured again, wrongly.
let survey =
    Survey(3, [| 0; 1; 2; 0 |], [| 1; 2; 0; 1 |], east = [| 2.; -1.; -1.; 9. |], north = [| 0.; 1.; -1.; 7. |])

let stations = Array.zeroCreate<float> survey.Unknowns
survey.Fix(0, Station(0., 0.))
survey.Solve stations |> report "Stations" stations
printfn "The last one lies %.4f to the north" (survey.Blocks<Station>(stations).[2].North)
