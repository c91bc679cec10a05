namespace LOpInf.Studies

open System.Globalization
open LOpInf.Mechanics

type internal Value =
    | Number of float
    | Flag of bool
    | Word of string
    | Items of Value list

    /// As it would stand on a command line, or in a table.
    member this.Text: string =
        match this with
        | Number number -> number.ToString CultureInfo.InvariantCulture
        | Flag on -> if on then "true" else "false"
        | Word word -> word
        | Items items -> items |> List.map _.Text |> String.concat ","

/// A key of a study file with its value.
type internal Entry =
    {
        /// The tables that hold it, from the outermost.
        Tables: string list
        /// With underscores, where the file may have hyphens.
        Key: string
        Value: Value
        /// The file and the line, as messages name them.
        Place: string
    }

    member this.Refuse<'T>(cause: string) : 'T =
        raise (InputException $"{this.Place}: {cause}")
