/// A grid of equal masses, clamped on two adjacent edges, with a cubic spring and a cubic damper beside every spring.
module internal LOpInf.Mechanics.Membrane

open System
open LOpInf.Kernels

/// Mode k of a chain of unit springs that is fixed at one end: its eigenvalue, and its unit shape, positive at the free end.
let private chainMode (nodes: int) (k: int) : float * float[] =
    let angle = Math.PI * float (2 * k - 1) / float (2 * nodes + 1)

    let scale =
        float (sign (sin (angle * float nodes))) * 2.0 / sqrt (float (2 * nodes + 1))

    4.0 * sin (angle / 2.0) ** 2.0, Array.init nodes (fun i -> scale * sin (angle * float (i + 1)))

// Nodes are numbered with x running fastest.
let private build (value: string -> float) : Dynamics * float[][] =
    let nx, ny = int (value "nx"), int (value "ny")
    let size = nx * ny

    let kx, ky =
        float size * 2.0 / float (nx + 1) ** 2.0, float size * 0.5 / float (ny + 1) ** 2.0

    let stiffness i j =
        if i = j then
            kx * (if i % nx = nx - 1 then 1.0 else 2.0)
            + ky * (if i / nx = ny - 1 then 1.0 else 2.0)
        elif i - j = 1 && i % nx > 0 then
            -kx
        elif i - j = nx then
            -ky
        else
            0.0

    let ends =
        [|
            for i in 0 .. size - 1 do
                yield! [ (if i % nx = 0 then Springs.Ground else i - 1); i ]
                yield! [ (if i < nx then Springs.Ground else i - nx); i ]
        |]

    let cubic variable name : Term =
        Springs(variable, size, ends, Array.create (2 * size) (value name * float size ** 1.5))

    let modes =
        List.allPairs (List.map (chainMode nx) [ 1..3 ]) (List.map (chainMode ny) [ 1..3 ])
        |> List.sortBy (fun ((alongX, _), (alongY, _)) -> kx * alongX + ky * alongY)
        |> List.take 3
        |> List.map (fun ((_, x), (_, y)) -> Array.init size (fun i -> sqrt (float size) * x[i % nx] * y[i / nx]))

    let damping = value "damping"

    Dynamics(
        BandMatrix.Diagonal(size, 1.0 / float size),
        BandMatrix(size, nx, (fun i j -> damping * stiffness i j)),
        BandMatrix(size, nx, Func<_, _, _> stiffness),
        [| cubic Variable.Position "cubic"; cubic Variable.Velocity "cubic_damping" |]
    ),
    Array.ofList modes

let kind: SystemKind =
    {
        Name = "membrane"
        Settings =
            Settings.common 3.0 5e-3 35.0
            @ [
                Settings.count 3 100 "nx" 20.0 "free nodes along x"
                Settings.count 3 100 "ny" 12.0 "free nodes along y"
                Settings.notNegative "damping" 1e-4 "C is this multiple of K"
                Settings.notNegative "cubic" 0.02 "each cubic spring, over nodes^1.5"
                Settings.notNegative "cubic_damping" 0.02 "each cubic damper, over nodes^1.5"
            ]
        Build = build
        Place =
            fun value i ->
                [|
                    (float i % value "nx" + 1.0) / value "nx"
                    (floor (float i / value "nx") + 1.0) / value "ny"
                |]
    }
