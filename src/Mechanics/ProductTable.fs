namespace LOpInf.Mechanics

open System

/// The monomials of some coordinates: those of degree 2, then those of degree 3, and so on up to `degree`.
/// Within a degree they are the nondecreasing tuples of indices, with the last index running fastest.
[<Sealed>]
type internal ProductTable(rank: int, degree: int) =
    /// Each monomial is a coordinate times an earlier entry of a list that holds the coordinates, then the monomials.
    let factors =
        let listed = ResizeArray<struct (int * int)>()

        // Of the degree before: the place of each entry in the list, and its first index.
        let mutable lower = Array.init rank (fun i -> i, i)

        for _ in 2..degree do
            let next =
                [|
                    for i in 0 .. rank - 1 do
                        for place, first in lower do
                            if first >= i then
                                struct (i, place)
                |]

            lower <- next |> Array.mapi (fun k (struct (i, _)) -> rank + listed.Count + k, i)
            listed.AddRange next

        listed.ToArray()

    /// The number of monomials up to each degree, from 2 on.
    static let counts (rank: int) : int64 seq =
        Seq.initInfinite int64
        |> Seq.scan (fun count k -> count * (int64 rank + k) / (k + 1L)) 1L
        |> Seq.skip 2
        |> Seq.scan (+) 0L
        |> Seq.tail

    /// It follows a rotation of a radian to five digits. Higher powers are too ill-conditioned to fit.
    static member MaxDegree: int = 7

    static member CountOf(rank: int, degree: int) : int =
        if degree < 2 then
            0
        else
            counts rank |> Seq.item (degree - 2) |> Checked.int

    /// The degree that has so many monomials, if one has.
    static member DegreeOf(rank: int, count: int) : int option =
        counts rank
        |> Seq.truncate (ProductTable.MaxDegree - 1)
        |> Seq.takeWhile (fun upTo -> upTo <= int64 count)
        |> Seq.tryFindIndex ((=) (int64 count))
        |> Option.map ((+) 2)

    member _.Count: int = factors.Length

    /// For each monomial, the places of its two factors in the list of the coordinates and then the monomials.
    member _.Factors: struct (int * int)[] = factors

    /// Fills in such a list, which begins with the coordinates. Up to the second order, lists of their derivatives in
    /// time may follow it, and are filled in by the product rule.
    member _.Complete(lists: Span<float>, highestOrder: int) : unit =
        let first = rank + factors.Length
        let second = 2 * first

        for k in 0 .. factors.Length - 1 do
            let struct (i, j) = factors[k]
            lists[rank + k] <- lists[i] * lists[j]

            if highestOrder >= 1 then
                lists[first + rank + k] <- lists[first + i] * lists[j] + lists[i] * lists[first + j]

            if highestOrder >= 2 then
                let crossed = 2.0 * lists[first + i] * lists[first + j]
                lists[second + rank + k] <- lists[second + i] * lists[j] + crossed + lists[i] * lists[second + j]

    /// The monomials of any kind of number.
    member _.Of(coordinates: 'T[], times: 'T -> 'T -> 'T) : 'T[] =
        let list = ResizeArray coordinates

        for struct (coordinate, earlier) in factors do
            list.Add(times list[coordinate] list[earlier])

        list.ToArray()[rank..]
