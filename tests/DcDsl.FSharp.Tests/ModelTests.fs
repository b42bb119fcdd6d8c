/// Each ready-made model, called with no type annotation.
module DcDsl.FSharp.Tests.ModelTests

open DcDsl
open DcDsl.Models
open Xunit

[<Fact>]
let ``Phase retrieval infers its penalty`` () =
    let problem =
        PhaseRetrieval(DenseMatrix(4, 2, [| 1.; 0.; 0.; 1.; 1.; 1.; 1.; -2. |]), [| 1.; 4.; 9.; 9. |], L1())

    let x = [| 0.8; 1.7 |]
    problem.Solve(x) |> Check.converged
    Check.near [ 1.; 2. ] x

[<Fact>]
let ``Penalties keep their defaults where arguments are left out`` () =
    Assert.Equal(1., L1().Lambda)
    Assert.Equal(3., Mcp().Beta)
    Assert.Equal(3., Mcp(0.5).Beta)
    Assert.Equal(1., Mcp(beta = 7).Lambda)
    Assert.Equal(3.7, Scad(lambda = 2).A)
    Assert.Equal(3., TrimmedL1(k = 1).ValueOf [| 1.; -50.; 2. |])
    Assert.Equal(3., Difference(L1(), LargestL1 1).ValueOf [| 1.; -50.; 2. |])

[<Fact>]
let ``Regression takes its settings in the constructor call`` () =
    let identity = DenseMatrix(2, 2, [| 1.; 0.; 0.; 1. |])

    let model =
        Regression(identity, [| 3.; 0.5 |], Intercept = false, PenaltyWeights = [| 0.; 1. |])

    Check.near [ 3.; 0. ] (model.Fit(Squared(), L1 0.5).Coefficients)

[<Fact>]
let ``Paths take an F# function`` () =
    let model =
        Regression(DenseMatrix(4, 1, [| -1.; -1.; 1.; 1. |]), [| -2.; -2.; 2.; 2. |])

    let path = model.Path(Squared(), (fun lambda -> L1 lambda), [| 3.; 0.5 |])
    Check.near [ 0.; 1.5 ] (path |> Array.map _.Coefficients[0])

    let scores =
        model.CrossValidate(Squared(), (fun lambda -> Mcp(lambda, 3.)), [| 3.; 0.1 |], folds = 4)

    Assert.Equal(0.1, scores.BestLambda)

[<Fact>]
let ``A trend fills a gap`` () =
    let fit = TrendFilter([| 0.; 1.; nan; 3.; 4. |], order = 2).Fit(L1(), L1 0.1)
    Check.near [ 0.; 1.; 2.; 3.; 4. ] fit.Trend

[<Fact>]
let ``An image loses its speck`` () =
    let pixels = Array.init 9 (fun i -> if i = 4 then 1. else 0.2)
    let image = ImageRestoration(3, 3, pixels).Fit(L1(), L1 0.5)
    Check.within 1e-3 (List.replicate 9 0.2) image.Channels[0]

[<Fact>]
let ``Robust PCA mends an entry`` () =
    let values =
        Array.init 64 (fun i -> if i = 10 then 500. else float ((i / 8 + 3) * (i % 8 + 2)))

    Assert.Equal(16., RobustPca(8, 8, values, rank = 1).Fit().LowRank[10], 1e-3)

[<Fact>]
let ``The twin SVM predicts a label`` () =
    let features =
        DenseMatrix(6, 2, [| 0.; 0.; 1.; 0.1; 2.; 0.; 0.; 2.; 1.; 2.1; 2.; 1.9 |])

    let fit = TwinSvm(features, [| 0.; 0.; 0.; 1.; 1.; 1. |], Ridge = 0.01).Fit()
    Check.near [ 1.; 0. ] (fit.Predict(DenseMatrix(2, 2, [| 1.5; 1.8; 0.5; 0.2 |])))

[<Fact>]
let ``Everyday losses keep their defaults`` () =
    Assert.Equal(0.5, Quantile().Level)
    Assert.Equal(0.5, ElasticNet(lambda = 2).Ratio)
    Assert.Equal(4.685, Tukey().Scale)
    Assert.Equal(4.5, CappedSquared(beta = 3).ValueOf [| 50. |])
    Assert.Equal(log 2. / 2., Cauchy().ValueOf [| 1. |], 1e-12)

[<Fact>]
let ``Counts, outliers and elastic nets are fitted`` () =
    let groups = DenseMatrix(6, 1, [| 0.; 0.; 0.; 1.; 1.; 1. |])
    let model = Regression(groups, [| 0.; 3.; 3.; 6.; 6.; 60. |])
    Check.within 1e-3 [ 2.; 2.; 2.; 24.; 24.; 24. ] (model.Fit(Poisson()).ExpectedCounts groups)
    Check.near [ 3. ] (model.Fit(Tukey 2.).Coefficients)
    Check.within 1e-3 [ 11. ] (model.Lambdas(Squared(), (fun lambda -> ElasticNet(lambda, 0.5)), 1))
