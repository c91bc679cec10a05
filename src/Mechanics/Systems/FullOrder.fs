namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// A number that `--set` can change.
[<NoComparison; NoEquality>]
type internal Setting =
    {
        Name: string
        Default: float
        Meaning: string
        /// What a value must be, in words.
        Rule: string
        Allows: float -> bool
    }

module internal Settings =
    let private setting rule allows name value meaning =
        {
            Name = name
            Default = value
            Meaning = meaning
            Rule = rule
            Allows = allows
        }

    let any (name: string) (value: float) (meaning: string) : Setting =
        setting "a finite number" Double.IsFinite name value meaning

    let positive (name: string) (value: float) (meaning: string) : Setting =
        setting "above zero" (fun x -> x > 0.0 && Double.IsFinite x) name value meaning

    let notNegative (name: string) (value: float) (meaning: string) : Setting =
        setting "zero or more" (fun x -> x >= 0.0 && Double.IsFinite x) name value meaning

    let count (least: int) (most: int) (name: string) (value: float) (meaning: string) : Setting =
        setting
            $"a whole number from {least} to {most}"
            (fun x -> x = floor x && x >= least && x <= most)
            name
            value
            meaning

    /// What every system has: it starts at rest position, with velocity in its first three modes.
    let common (scale: float) (step: float) (duration: float) : Setting list =
        [
            any "scale" scale "multiplies the starting velocity"
            any "nu1" 0.1 "starting velocity of mode 1"
            any "nu2" 0.025 "starting velocity of mode 2"
            any "nu3" 0.05 "starting velocity of mode 3"
            positive "dt" step "time step"
            positive "duration" duration "time to simulate"
        ]

/// A built-in system, as its settings describe it.
[<NoComparison; NoEquality>]
type internal SystemKind =
    {
        Name: string
        Settings: Setting list
        /// From the value of each setting to the equations and the first three mass-normalised modes.
        Build: (string -> float) -> Dynamics * float[][]
        /// Where a coordinate is, in parts of the length.
        Place: (string -> float) -> int -> float[]
    }

/// A built-in system with values for all its settings.
[<NoComparison; NoEquality>]
type internal FullOrder =
    {
        Name: string
        /// Equal for systems that differ only in their start.
        Family: string
        Dynamics: Dynamics
        /// Where each coordinate is on the structure.
        Place: int -> float[]
        StartingVelocity: float[]
        Step: float
        Duration: float
    }

    member this.Channels: Channel[] =
        Array.init this.Dynamics.Size (fun i -> Channel($"q{i + 1}", "", this.Place i))

    member this.Rows(limit: float) : int =
        Integration.rowsIn this.Step this.Duration this.Dynamics.Size limit

    member private this.Case(rows: int) =
        Case(State(Array.zeroCreate this.Dynamics.Size, this.StartingVelocity), rows)

    /// The average-acceleration method at the system's own step, as in the paper.
    member private this.Stepping(execution: Integration.ExecutionOptions) =
        execution.ApplyTo(Stepping(this.Step, 1, Stepping.AverageAcceleration))

    member private this.RequireFinished (origin: float) (run: Ending) =
        Integration.requireFinished $"The {this.Name}" "Set a smaller scale or dt." origin run

    member this.Stream(execution: Integration.ExecutionOptions) : RecordStream =
        let rows, channels = this.Rows Integration.MaxWritten, this.Channels

        {
            Channels = channels
            Samples = rows
            From = 0.0
            Until = float (rows - 1) * this.Step
            Step = this.Step
            Blocks =
                Integration.stretches
                    (Integration.stretchRows this.Dynamics.Size)
                    this.Dynamics
                    (this.Case rows)
                    (this.Stepping execution)
                    Signals.Positions
                    this.RequireFinished
                |> Seq.map (fun (first, count, run) ->
                    let values = Operators.columns channels.Length run.Positions

                    Record(this.Name, channels, Integration.times 0.0 this.Step first values.ColumnCount, values)
                        .Slice(0, count))
        }

    member this.Simulate() : Record =
        this.Stream(Integration.quietly).ToRecord()

    /// Those of one family are integrated together. A record is null where its failure is not.
    static member SimulateAll
        (systems: FullOrder[], execution: Integration.ExecutionOptions)
        : (Record * RunException)[] =
        let results = Array.zeroCreate systems.Length

        for _, places in Array.groupBy (fun k -> systems[k].Family) [| 0 .. systems.Length - 1 |] do
            let system = systems[places[0]]

            let channels, times =
                system.Channels, Integration.times 0.0 system.Step 0 (system.Rows Integration.MaxHeld)

            let cases = [| for k in places -> systems[k].Case times.Length |]

            for k, run in
                Array.zip
                    places
                    (Newmark.Integrate(
                        CompiledSystem system.Dynamics,
                        cases,
                        system.Stepping execution,
                        Signals.Positions
                    )) do
                results[k] <-
                    try
                        system.RequireFinished 0.0 run.Ending

                        Record(system.Name, channels, times, Operators.columns channels.Length run.Positions),
                        Unchecked.defaultof<_>
                    with :? RunException as failure ->
                        null, failure

        results

    /// The intrusive reduced model: the equations themselves, projected on a basis.
    member this.Galerkin(basis: Matrix<float>) : Dynamics =
        let project (band: BandMatrix) =
            let times i k =
                seq { max 0 (i - band.Bandwidth) .. min (band.Size - 1) (i + band.Bandwidth) }
                |> Seq.sumBy (fun j -> band[i, j] * basis[j, k])

            CreateMatrix.Dense(band.Size, basis.ColumnCount, Func<_, _, _> times)
            |> basis.TransposeThisAndMultiply
            |> Operators.toBand

        let terms =
            [|
                for term in this.Dynamics.Terms ->
                    (term :?> Springs).InBasis(basis.ColumnCount, (fun i k -> basis[i, k])) :> Term
            |]

        Dynamics(project this.Dynamics.Mass, project this.Dynamics.Damping, project this.Dynamics.Stiffness, terms)
