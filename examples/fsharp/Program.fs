// Learns a model from a record, and saves it. Arguments: DATA MODEL
open LOpInf

[<EntryPoint>]
let main arguments =
    let fitted = FittedModel.Fit(Recording.Read arguments[0], FitSettings(Rank = 3))
    fitted.Choices |> Seq.iter (printfn "%s")
    printfn $"The first mode is at %.1f{fitted.Model.Frequencies[0]} Hz. {fitted.Reason}"
    fitted.Model.Save arguments[1]
    if fitted.IsGood then 0 else 1
