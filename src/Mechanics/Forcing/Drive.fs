/// Puts a model under a recorded history: of its inputs, or of forces at its channels where it has none.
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

/// Where nothing gives the step, a period has this many rows, which draws a smooth curve...
[<Literal>]
let private RowsPerPeriod = 64.0

/// ...or as many as the forces have samples, but no fewer than these.
[<Literal>]
let private MinRowsPerPeriod = 16.0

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

/// The step of a prediction for which neither a record nor the model's own inputs give one. `forces` may be null.
let defaultStep (model: Model) (forces: Record) : float =
    if isNull forces || forces.Samples < 2 then
        model.Range.Period / RowsPerPeriod
    else
        min forces.Step (model.Range.Period / MinRowsPerPeriod)

/// A model of free motion under forces at its channels, for a prediction. They are zero outside their own times.
let atChannels
    (model: Model)
    (gain: float)
    (forces: Record)
    (origin: float)
    (duration: float)
    (warn: Action<string>)
    : Model =
    if Array.last forces.Times <= origin || forces.Times[0] >= origin + duration then
        warn.Invoke $"{forces.Source}: its times lie outside the prediction, which starts at t = {origin:G6}."

    Loads.drivenBy model gain forces
