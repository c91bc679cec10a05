module internal LOpInf.Studies.ParameterRanges

open System
open LOpInf.Mechanics

/// Warns where entries give a parameter values that a model's records do not cover. The model may be untrained.
let warnOutside (warn: Action<string>) (parameter: Parameter) (entries: Entry list) : unit =
    let excess (entry: Entry) =
        max (parameter.Lowest - entry.Number) (entry.Number - parameter.Highest)

    match entries |> List.sortBy excess |> List.tryLast with
    | Some furthest when excess furthest > 0.0 ->
        warn.Invoke
            $"{furthest.Place}: at {parameter.Name} = {furthest.Number:G6} the model is an extrapolation, since its records have {parameter}."
    | _ -> ()
