/// Puts a model that has inputs under a recorded history of them.
module internal LOpInf.Mechanics.Drive

open System

/// Two steps that differ by less than this part are one, but for the rounding of printed times.
[<Literal>]
let private SameStep = 1e-4

/// A history may begin this part of a step after the motion does, which is the rounding of its times.
[<Literal>]
let private Rounding = 0.5

/// A duration may outlast a history by this many steps, since n samples are often said to last n steps.
[<Literal>]
let private Overhang = 1.5

let private requireSamples (force: Record) : unit =
    if force.Samples < 2 then
        raise (InputException $"{force.Source}: a force needs at least two samples. Give its first and its last.")

/// At rest when the history begins, with a row for each of its samples.
let fromRest (model: Model) (force: Record) : InitialState =
    requireSamples force
    let rest = model.Outputs.Rest
    InitialState.Of(model, rest, 0.0 * rest, force.Times[0], force.Step)

/// From the state in which the history explains the opening of a record, whose channels are the model's.
let fromOpening (model: Model) (opening: Record) (force: Record) : InitialState =
    requireSamples force
    let origin = opening.Times[0]
    let last = Array.last force.Times

    if force.Times[0] > origin + Rounding * force.Step || last <= origin then
        let cause =
            $"it runs from t = {force.Times[0]:G6} to {last:G6}, but {opening.Source} starts at t = {origin:G6}"

        raise (InputException $"{force.Source}: {cause}. Give the force from that time on, on the same clock.")

    let driven = opening.Slice(0, opening.SamplesUntil last)

    let sampled =
        force.AsInput(0.0, model.Range.Period).At driven.Times
        |> Operators.columns force.Channels.Length

    let inputs = Record(force.Source, force.Channels, driven.Times, sampled)
    let start = InitialState.Of(model, driven.DrivenBy(inputs, force))

    // A few samples tell their step less well than many, and the rows must not drift from the force's.
    if force.IsEven && abs (start.Step - force.Step) < SameStep * force.Step then
        { start with Step = force.Step }
    else
        start

/// The duration to simulate from a time on. The model is not told what a history does after its end, so it must last.
let duration (force: Record) (origin: float) (wanted: float) : float =
    let last = Array.last force.Times
    let known = last - origin

    if wanted > known + Overhang * force.Step then
        let cause =
            $"it ends at t = {last:G10}, but the prediction runs until t = {origin + wanted:G10}"

        let remedy =
            $"Ask for a duration of at most {known:G10}, or continue the force with zeros"

        raise (InputException $"{force.Source}: {cause}. {remedy}.")

    Math.Min(wanted, known)
