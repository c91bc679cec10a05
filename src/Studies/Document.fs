/// Reads TOML as flat lists, keeping the line of everything.
module internal LOpInf.Studies.Document

open Tomlyn.Parsing
open Tomlyn.Syntax
open LOpInf.Mechanics

let private names (key: KeySyntax) : string list =
    [
        for part in Seq.append [ key.Key ] (key.DotKeys |> Seq.map _.Key) do
            match part with
            | :? BareKeySyntax as bare -> bare.Key.Text.Replace('-', '_')
            | quoted -> (quoted :?> StringValueSyntax).Value.Replace('-', '_')
    ]

let rec private valueOf (place: string) (syntax: ValueSyntax) : Value =
    match syntax with
    | :? IntegerValueSyntax as whole -> Number(float whole.Value)
    | :? FloatValueSyntax as real when System.Double.IsFinite real.Value -> Number real.Value
    | :? BooleanValueSyntax as flag -> Flag flag.Value
    | :? StringValueSyntax as text -> Word text.Value
    | :? ArraySyntax as array -> Items [ for item in array.Items -> valueOf place item.Value ]
    | _ -> raise (InputException $"{place}: a value must be a finite number, true, false, a text or a list of those.")

/// The headers of the tables, as entries without a value, and the keys.
let read (source: string) (text: string) : Entry list * Entry list =
    let placeOf (span: SourceSpan) = $"{source}, line {span.Start.Line + 1}"

    let document =
        try
            SyntaxParser.Parse text
        with :? Tomlyn.TomlException as failure ->
            raise (InputException $"{source}: this is not valid TOML ({failure.Message}). Mend it.")

    for fault in document.Diagnostics do
        if fault.Kind = DiagnosticMessageKind.Error then
            raise (InputException $"{placeOf fault.Span}: this is not valid TOML ({fault.Message}). Mend that line.")

    let entry (path: string list) value place =
        {
            Tables = List.take (path.Length - 1) path
            Key = List.last path
            Value = value
            Place = place
        }

    let rec entries (tables: string list) (pair: KeyValueSyntax) =
        let path = tables @ names pair.Key
        let place = placeOf pair.Span

        match pair.Value with
        | :? InlineTableSyntax as inner ->
            [
                for item in inner.Items do
                    yield! entries path item.KeyValue
            ]
        | value -> [ entry path (valueOf place value) place ]

    [
        for table in document.Tables do
            let header = entry (names table.Name) (Items []) (placeOf table.Span)

            if table :? TableArraySyntax then
                header.Refuse "a study has no lists of tables. Write the name in single brackets."

            header
    ],
    [
        for pair in document.KeyValues do
            yield! entries [] pair

        for table in document.Tables do
            for pair in table.Items do
                yield! entries (names table.Name) pair
    ]
