/// The rule for a mass, a force or a frequency that a user gives.
module internal LOpInf.Mechanics.Magnitudes

/// Beyond any quantity in any unit, and small enough that its powers stay finite.
[<Literal>]
let private MaxMagnitude = 1e30

/// What `isPositive` asks, as a message says it.
let positiveRule () : string = $"above zero and below {MaxMagnitude}"

let isPositive (value: float) : bool = value > 0.0 && value < MaxMagnitude

let requirePositive (subject: string) (values: float seq) : unit =
    if not (Seq.forall isPositive values) then
        raise (InputException $"{subject} must be numbers {positiveRule ()}.")
