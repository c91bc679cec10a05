namespace LOpInf.Mechanics

open System.Text.RegularExpressions
open MathNet.Numerics.LinearAlgebra

/// What a channel measures. The number is the order of the derivative.
type internal Quantity =
    | Displacement = 0
    | Velocity = 1
    | Acceleration = 2

/// The options by which a user has cut the data: --from, --until and --band.
[<System.Flags>]
type internal UserCuts =
    | None = 0
    | From = 1
    | Until = 2
    | Band = 4

/// Unit is empty where the file gives none. Channels are equal where their names and units are.
[<Sealed>]
type internal Channel(name: string, measure: string, place: float[], quantity: Quantity) =
    new(name: string, measure: string, place: float[]) = Channel(name, measure, place, Quantity.Displacement)
    new(name: string, measure: string) = Channel(name, measure, null)

    member _.Name: string = name
    member _.Unit: string = measure

    /// Its coordinates on the structure, or null where they are not known.
    member _.Place: float[] = place

    /// It means nothing for an input.
    member _.Quantity: Quantity = quantity

    /// The sizes of two channels can be compared where they are of one kind.
    member _.Kind: struct (string * Quantity) = struct (measure, quantity)

    member _.Label: string = if measure = "" then name else $"{name} [{measure}]"

    member _.Measuring(other: Quantity) : Channel = Channel(name, measure, place, other)

    override _.Equals(other: obj) =
        match other with
        | :? Channel as channel -> channel.Name = name && channel.Unit = measure
        | _ -> false

    override _.GetHashCode() = name.GetHashCode()
    override this.ToString() = this.Label

module internal Quantities =
    let private perSecond = Regex(@"(/s(ec)?|[*·.]?s(ec)?(\^?-1|⁻¹))$|^ips$")

    let private perSecondSquared =
        Regex(@"(/s(ec)?(\^?2|\*\*2|²|/s(ec)?)|[*·.]?s(ec)?(\^?-2|⁻²))$|^([mµμu]?g|g's|gal)$")

    /// The channel as a velocity or an acceleration, where its unit is one. Any other keeps its quantity.
    let byUnit (channel: Channel) : Channel =
        match channel.Unit.Replace(" ", "").Trim('(', ')').ToLowerInvariant() with
        | "" -> channel
        | measure when perSecondSquared.IsMatch measure -> channel.Measuring Quantity.Acceleration
        | measure when perSecond.IsMatch measure -> channel.Measuring Quantity.Velocity
        | _ -> channel

    /// The channel as it would be, were another quantity measured at its point.
    /// Only a displacement's unit is carried over.
    let converted (channel: Channel) (quantity: Quantity) : Channel =
        let measure =
            match channel.Quantity, quantity with
            | own, other when own = other || channel.Unit = "" -> channel.Unit
            | Quantity.Displacement, Quantity.Velocity -> $"{channel.Unit}/s"
            | Quantity.Displacement, _ -> $"{channel.Unit}/s^2"
            | _ -> ""

        Channel(channel.Name, measure, channel.Place, quantity)

    /// The quantity of all the channels, or None where they differ.
    let shared (channels: Channel[]) : Quantity option =
        let first = channels[0].Quantity

        if channels |> Array.forall (fun channel -> channel.Quantity = first) then
            Some first
        else
            None

    /// A matrix with a row for each channel, as a sum. Each quantity's summand is zero in the rows of the others.
    let apart (channels: Channel[]) (matrix: Matrix<float>) : (Quantity * Matrix<float>)[] =
        let rowsOf (quantity: Quantity) =
            matrix.MapIndexed(fun i _ entry -> if channels[i].Quantity = quantity then entry else 0.0)

        match channels |> Array.map _.Quantity |> Array.distinct with
        | [| only |] -> [| only, matrix |]
        | several -> several |> Array.map (fun quantity -> quantity, rowsOf quantity)
