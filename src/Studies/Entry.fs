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

    /// The values of a list, or else itself.
    member this.Listed: Value list =
        match this with
        | Items items -> items
        | single -> [ single ]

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

    /// Once it is known to be one.
    member this.Number: float =
        match this.Value with
        | Number number -> number
        | other -> this.Refuse $"{this.Key} is '{other.Text}', but must be a number."

    /// As the values of the parameter that its key names.
    member this.AsParameter: ParameterList =
        {
            Name = this.Key
            Values = [| for value in this.Value.Listed -> { this with Value = value }.Number |]
        }

    member this.Refuse<'T>(cause: string) : 'T =
        raise (InputException $"{this.Place}: {cause}")

    /// Puts its line before the complaints of a check.
    member this.Blaming<'T>(check: System.Func<'T>) : 'T =
        try
            check.Invoke()
        with :? InputException as failure ->
            this.Refuse failure.Message
