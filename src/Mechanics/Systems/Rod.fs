/// A chain of equal masses between two walls, with cubic springs in one stretch of it.
module internal LOpInf.Mechanics.Rod

open System
open LOpInf.Kernels

let private build (value: string -> float) : Dynamics * float[][] =
    let size, mass, spring = int (value "masses"), value "mass", value "stiffness"
    let first, last = int (value "first_cubic"), int (value "last_cubic")

    if first > last || last >= size then
        raise (
            InputException
                $"The rod has {size} masses, so cubic springs {first} to {last} do not fit. Set first_cubic and last_cubic so that first_cubic <= last_cubic < masses."
        )

    let ends =
        [|
            for i in first..last do
                yield! [ i - 1; i ]
        |]

    let cubic =
        Springs(Variable.Position, size, ends, Array.create (last - first + 1) (value "cubic"))

    let stiffness =
        BandMatrix(size, 1, (fun i j -> if i = j then 2.0 * spring else -spring))

    let mode k =
        let span = float (size + 1)
        Array.init size (fun i -> sqrt (2.0 / (span * mass)) * sin (Math.PI * float k * float (i + 1) / span))

    Dynamics(BandMatrix.Diagonal(size, mass), BandMatrix.Diagonal(size, 0.0), stiffness, [| cubic |]),
    Array.map mode [| 1..3 |]

let kind: SystemKind =
    {
        Name = "rod"
        Settings =
            Settings.common 8.0 1e-3 16.0
            @ [
                Settings.count 3 1_000_000 "masses" 64.0 "number of masses"
                Settings.positive "mass" 1.56e-2 "of each"
                Settings.positive "stiffness" 65.0 "of each linear spring"
                Settings.notNegative "cubic" 2.62e5 "stiffness of each cubic spring"
                Settings.count 1 1_000_000 "first_cubic" 22.0 "the first cubic spring joins this mass to the next"
                Settings.count 1 1_000_000 "last_cubic" 28.0 "the last cubic spring joins this mass to the next"
            ]
        Build = build
        Place = fun value i -> [| float (i + 1) / (value "masses" + 1.0) |]
    }
