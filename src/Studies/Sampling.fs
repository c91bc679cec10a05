/// Seeded points in the unit cube, each design being a function from a point's number to its coordinates.
module internal LOpInf.Studies.Sampling

open System

/// Each axis is cut into `count` slices, and each slice holds one point.
let latinHypercube (seed: int) (dimensions: int) (count: int) : int -> float[] =
    let random = Random seed

    let axes =
        Array.init dimensions (fun _ ->
            let places =
                Array.init count (fun slice -> (float slice + random.NextDouble()) / float count)

            random.Shuffle places
            places)

    fun point -> axes |> Array.map (fun places -> places[point])

/// The output function of SplitMix64, after which each bit depends on all that came in.
let private mix (key: uint64) (number: uint64) : uint64 =
    let first = key + (number + 1UL) * 0x9E3779B97F4A7C15UL
    let second = (first ^^^ (first >>> 30)) * 0xBF58476D1CE4E5B9UL
    let third = (second ^^^ (second >>> 27)) * 0x94D049BB133111EBUL
    third ^^^ (third >>> 31)

/// Four make a Feistel network as good as a random permutation, and two more allow for halves of very few bits.
[<Literal>]
let private Rounds = 6

/// Where a keyed shuffle of the numbers below a count takes one of them: a Feistel network, with cycle walking.
let private shuffled (key: uint64) (count: int) (number: int) : int =
    let half = Numerics.BitOperations.Log2(uint count) / 2 + 1
    let mask = (1UL <<< half) - 1UL

    let round (bits: uint64) (turn: int) =
        let right = bits &&& mask

        (right <<< half)
        ||| ((bits >>> half) ^^^ (mix (mix key (uint64 turn)) right &&& mask))

    let rec walk (bits: uint64) =
        let mutable next = bits

        for turn in 1..Rounds do
            next <- round next turn

        if next < uint64 count then int next else walk next

    walk (uint64 number)

/// A Latin hypercube that holds no list, so that any run can compute its own few points out of millions.
let hashedHypercube (seed: int) (dimensions: int) (count: int) : int -> float[] =
    let keys =
        Array.init dimensions (fun dimension -> mix (uint64 seed) (uint64 dimension))

    let place (point: int) (key: uint64) =
        let withinSlice = float (mix ~~~key (uint64 point) >>> 32) / 2.0 ** 32.0
        (float (shuffled key count point) + withinSlice) / float count

    fun point -> Array.map (place point) keys

/// From the second dimension on: the inner coefficients of the primitive polynomial, and the first direction numbers.
/// They are those of Joe and Kuo (2008).
let private generators =
    [|
        0, [| 1 |]
        1, [| 1; 3 |]
        1, [| 1; 3; 1 |]
        2, [| 1; 1; 1 |]
        1, [| 1; 1; 3; 3 |]
        4, [| 1; 3; 5; 13 |]
        2, [| 1; 1; 5; 5; 17 |]
        4, [| 1; 1; 5; 5; 5 |]
        7, [| 1; 1; 7; 11; 19 |]
        11, [| 1; 1; 5; 1; 1 |]
        13, [| 1; 1; 1; 3; 11 |]
        14, [| 1; 3; 5; 5; 31 |]
        1, [| 1; 3; 3; 9; 7; 49 |]
        13, [| 1; 1; 1; 15; 21; 21 |]
        16, [| 1; 3; 1; 13; 27; 49 |]
    |]

[<Literal>]
let MaxDimensions = 16

[<Literal>]
let private Bits = 30

let private directions (dimension: int) : int[] =
    let numbers = Array.init Bits (fun bit -> 1 <<< (Bits - 1 - bit))

    if dimension > 0 then
        let coefficients, first = generators[dimension - 1]
        let degree = first.Length

        for bit in 0 .. Bits - 1 do
            if bit < degree then
                numbers[bit] <- numbers[bit] * first[bit]
            else
                numbers[bit] <- numbers[bit - degree] ^^^ (numbers[bit - degree] >>> degree)

                for back in 1 .. degree - 1 do
                    numbers[bit] <-
                        numbers[bit]
                        ^^^ ((coefficients >>> (degree - 1 - back)) &&& 1) * numbers[bit - back]

    numbers

/// Sobol's sequence with a random digital shift. A larger count keeps the earlier points.
let sobol (seed: int) (dimensions: int) : int -> float[] =
    let random = Random seed

    let axes =
        Array.init dimensions (fun dimension -> random.Next(1 <<< Bits), directions dimension)

    fun point ->
        let gray = point ^^^ (point >>> 1)

        [|
            for shift, numbers in axes do
                let mutable digits = shift

                for bit in 0 .. Bits - 1 do
                    digits <- digits ^^^ ((gray >>> bit) &&& 1) * numbers[bit]

                float digits / float (1 <<< Bits)
        |]
