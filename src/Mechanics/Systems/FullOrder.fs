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
    }

/// A built-in system with values for all its settings.
[<NoComparison; NoEquality>]
type internal FullOrder =
    {
        Name: string
        /// Equal for systems that differ only in their start.
        Family: string
        Dynamics: Dynamics
        StartingVelocity: float[]
        Step: float
        Duration: float
    }

    member this.Channels: Channel[] = Array.init this.Dynamics.Size (fun i -> { Name = $"q{i + 1}"; Unit = "" })

    /// Integrates with the average-acceleration method at each system's own step, as the paper does. Those of one family
    /// are integrated together. A record is null where its failure is not.
    static member SimulateAll(systems: FullOrder[], progress: Action<float>) : (Record * RunException)[] =
        let results = Array.zeroCreate systems.Length

        for _, places in Array.groupBy (fun k -> systems[k].Family) [| 0 .. systems.Length - 1 |] do
            let system = systems[places[0]]
            let size, channels = system.Dynamics.Size, system.Channels
            let times = Prediction.timeAxis 0.0 system.Step system.Duration size
            let starts = [| for k in places -> Start(Array.zeroCreate size, systems[k].StartingVelocity, times.Length) |]
            let stepping = Stepping(system.Step, 1, Stepping.AverageAcceleration, Progress = progress)

            for k, run in Array.zip places (Newmark.Integrate(system.Dynamics, starts, stepping)) do
                results[k] <-
                    try
                        Prediction.requireFinished $"The {system.Name}" 0.0 "Set a smaller scale or dt." run
                        Record(system.Name, channels, times, Operators.columns size run.Positions), Unchecked.defaultof<_>
                    with :? RunException as failure ->
                        Unchecked.defaultof<_>, failure

        results

    member this.Simulate(progress: Action<float>) : Record =
        match FullOrder.SimulateAll([| this |], progress)[0] with
        | record, failure when isNull (box failure) -> record
        | _, failure -> raise failure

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
