/// Bounds, constraints and standard errors, as F# writes them.
module DcDsl.FSharp.Tests.ConstraintTests

open DcDsl
open DcDsl.Models
open Xunit

let private identity = DenseMatrix(array2D [ [ 1.; 0. ]; [ 0.; 1. ] ])

[<Fact>]
let ``A bound holds one coefficient, and the other has an error`` () =
    let groups = DenseMatrix(array2D [ [ 1.; 0. ]; [ 1.; 0. ]; [ 0.; 1. ]; [ 0.; 1. ] ])

    let model =
        Regression(groups, [| 1.; 3.; -1.; -1. |], Intercept = false, Lower = [| 0.; 0. |], Upper = [| infinity; 5. |])

    let fit = model.Fit(Squared())
    let errors = model.EstimateUncertainty fit
    Check.near [ 2.; 0. ] fit.Coefficients
    Check.near [ sqrt (4. / 3. / 2.) ] errors.StandardErrors[..0]
    Assert.Equal(NoErrorReason.Constrained, errors.Reasons[1])

[<Fact>]
let ``A constraint takes the place of a penalty, beside bounds`` () =
    let problem =
        RegressionProblem(identity, [| 0.9; 0.5 |], Squared(), Simplex(), intercept = false)

    Check.near [ 0.7; 0.3 ] (Check.solveWithoutAllocating problem [| 0.; 0. |])
    problem.SetBounds([| -infinity; 0.4 |], [| infinity; infinity |])
    Check.near [ 0.6; 0.4 ] (Check.solveWithoutAllocating problem [| 0.; 0. |])

[<Fact>]
let ``An elastic net shrinks, and so leaves no errors`` () =
    let model = Regression(identity, [| 4.; 0.5 |], Intercept = false)
    let fit = model.Fit(Squared(), ElasticNet(lambda = 1., ratio = 0.5))
    Check.near [ 1.5; 0. ] fit.Coefficients
    Assert.Equal(NoErrorReason.Penalised, model.EstimateUncertainty(fit).Reasons[0])
