// Learns a model of the strip from a record, saves it, and finds where a sweep would jump. Arguments: DATA MODEL
open LOpInf

[<EntryPoint>]
let main arguments =
    let recordings = Recording.Read arguments[0]
    let fitted = FittedModel.Fit(recordings, FitSettings(Rank = 3))
    let model = fitted.Model
    fitted.Choices |> Seq.iter (printfn "%s")
    printfn $"The first mode is at %.1f{model.Frequencies[0]} Hz. {fitted.Reason}"
    model.Save arguments[1]

    for record in model.Validate(recordings).Records do
        printfn $"{record.Source} is retraced with an error of %.2g{record.Error}."

    let settings =
        ResponseSettings(Forces = [ 0.1 ], Scale = ForceScaling.FromMass 0.0157, Excitation = SineExcitation(Mode = 1))

    for fold in model.Response(settings).Levels[0].Folds do
        printfn $"Under 0.1 N, a sweep jumps at %.1f{fold.Frequency} Hz."

    if fitted.IsGood then 0 else 1
