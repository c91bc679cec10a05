namespace LOpInf.Mechanics

/// What a load can name of a model. All of it is known before the model is trained.
[<NoComparison; NoEquality>]
type internal ModelPorts =
    {
        Inputs: Channel[]
        Channels: Channel[]
        Parameters: Parameter[]
    }

    static member Of(model: Model) : ModelPorts =
        {
            Inputs = model.Inputs
            Channels = model.Channels
            Parameters = model.Parameters
        }

/// Where a load acts.
[<NoComparison; NoEquality>]
type internal Placement =
    {
        /// For each column of the load, the model's input or the channel where it acts, with the column's unit.
        Targets: Channel[]
        /// The columns of a file that act.
        Columns: Record option
    }

module internal Placements =
    /// So many names are enough to show how a model's are formed.
    [<Literal>]
    let private MaxListed = 12

    let private refuse (message: string) : 'T = raise (InputException message)

    let private listed (channels: Channel[]) : string =
        let names =
            channels |> Seq.truncate MaxListed |> Seq.map _.Name |> String.concat ", "

        if channels.Length > MaxListed then
            $"{names}, ..."
        else
            names

    let private find (name: string) (channels: Channel[]) : Channel option =
        channels |> Array.tryFind (fun channel -> channel.Name = name)

    /// A file's only column, or else the one of that name, under that name.
    let private columnAt (name: string) (file: Record) : Record =
        let column =
            match file.Channels |> Array.tryFindIndex (fun channel -> channel.Name = name) with
            | Some found -> file.Select [| found |]
            | None when file.Channels.Length = 1 -> file
            | None ->
                refuse
                    $"{file.Source}: none of its columns {listed file.Channels} is named '{name}', where the load acts. Give a file of one column, or leave out at."

        Record(file.Source, [| Channel(name, column.Channels[0].Unit) |], file.Times, column.Values)

    let private onInputs (inputs: Channel[]) (at: string option) (file: Record option) : Placement =
        let targets =
            match at with
            | None when inputs.Length = 1 || file.IsSome -> inputs
            | None -> refuse $"The model has the inputs {listed inputs}. Choose the one to drive with at."
            | Some name ->
                match find name inputs with
                | Some input -> [| input |]
                | None ->
                    refuse $"at is '{name}', but the model has no such input. Name one of its own: {listed inputs}."

        let columnsOf (file: Record) =
            let named =
                match targets with
                | [| only |] -> columnAt only.Name file
                | _ -> file

            named.Matching(targets, "the model", ignore)

        {
            Targets = targets
            Columns = Option.map columnsOf file
        }

    let private onChannels (channels: Channel[]) (at: string option) (file: Record option) : Placement =
        let remedy = $"Name one of its own: {listed channels}."

        match at, file with
        | None, None -> refuse $"The model has no inputs, so the load needs at, the channel where it acts. {remedy}"
        | Some name, _ when (find name channels).IsNone ->
            refuse $"at is '{name}', but the model has no such channel. {remedy}"
        | Some name, None ->
            {
                Targets = [| Channel(name, "N") |]
                Columns = None
            }
        | _, Some file ->
            let columns = at |> Option.fold (fun whole name -> columnAt name whole) file

            for column in columns.Channels do
                if (find column.Name channels).IsNone then
                    refuse
                        $"{file.Source}: the model has no channel '{column.Name}'. Name the load's columns as the channels where they act, or give at."

            {
                Targets = columns.Channels
                Columns = Some columns
            }

    /// A model with inputs is driven by those, and any other by forces at its channels. Without `at`, the columns of a
    /// file are named as where they act.
    let resolve (ports: ModelPorts) (at: string option) (file: Record option) : Placement =
        if ports.Inputs.Length > 0 then
            onInputs ports.Inputs at file
        else
            onChannels ports.Channels at file
