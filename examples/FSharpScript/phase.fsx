// Needs the packages in a NuGet source: see docs/fsharp.md.
#r "nuget: DcDsl.Models"

open DcDsl
open DcDsl.Models

let problem =
    PhaseRetrieval(DenseMatrix(4, 2, [| 1.; 0.; 0.; 1.; 1.; 1.; 1.; -2. |]), [| 1.; 4.; 9.; 9. |], L1())

let x = [| 0.8; 1.7 |]
let result = problem.Solve(x)
printfn "%A at %.4f, %.4f" result.Status x[0] x[1]
