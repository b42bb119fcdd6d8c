/// Penalties, an operator, a map and a schedule, for any generic problem.
module FSharpExample.Parts

open System
open DcDsl

/// The loss of quantile regression, on z = prediction − target.
[<Struct>]
type Pinball(level: float) =
    interface IScalarPenalty<Pinball> with
        member _.WeakConvexity = 0.0

        member _.Value z =
            if z < 0.0 then -level * z else (1.0 - level) * z

        member _.Prox(z, smoothing) =
            z - Math.Clamp(z, -smoothing * level, smoothing * (1.0 - level))

/// A smooth loss that is quadratic within the scale and linear beyond it.
[<Struct>]
type PseudoHuber(scale: float) =
    interface ISmoothPenalty<PseudoHuber> with
        member _.Value z =
            z * z / (Double.Hypot(z, scale) + scale)

        member _.Derivative z = z / Double.Hypot(z, scale)

/// Running totals, with no matrix stored.
type RunningSum(length: int) =
    inherit LinearOperator(length, length)

    override _.Apply(x, result) =
        let mutable total = 0.0

        for i in 0 .. length - 1 do
            total <- total + x[i]
            result[i] <- total

    override _.ApplyTranspose(y, result) =
        let mutable total = 0.0

        for i in length - 1 .. -1 .. 0 do
            total <- total + y[i]
            result[i] <- total

/// The distances from a point of the plane to some beacons.
type Distances(beacons: (float * float)[]) =
    inherit SmoothMap(beacons.Length, 2)

    override _.Evaluate(x, result) =
        for i in 0 .. beacons.Length - 1 do
            let east, north = beacons[i]
            result[i] <- Double.Hypot(x[0] - east, x[1] - north)

    override _.JacobianTransposeProduct(x, weights, result) =
        result.Clear()

        for i in 0 .. beacons.Length - 1 do
            let east, north = beacons[i]
            let distance = Double.Hypot(x[0] - east, x[1] - north)

            if distance > 0.0 then
                result[0] <- result[0] + weights[i] * (x[0] - east) / distance
                result[1] <- result[1] + weights[i] * (x[1] - north) / distance

/// The published method, with a smoothing that falls as 1/k.
type Harmonic() =
    inherit SmoothingSchedule()
    override _.Smoothing(iteration, largest) = min 1.0 largest / float iteration
