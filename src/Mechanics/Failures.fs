namespace LOpInf.Mechanics

open System

/// The user's input or options cannot be used. The message gives the place, the cause and the remedy.
type internal InputException(message: string) =
    inherit Exception(message)

/// A file is sound, but can be read in several ways. The message lists them.
[<Sealed>]
type internal ChoiceException(message: string) =
    inherit InputException(message)

/// The input was sound, but the work could not be finished.
[<Sealed>]
type internal RunException(message: string, cause: exn) =
    inherit Exception(message, cause)
    new(message: string) = RunException(message, null)
