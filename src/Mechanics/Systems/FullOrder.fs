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
        Dynamics: Dynamics
        StartingVelocity: float[]
        Step: float
        Duration: float
    }

    /// Integrates with the average-acceleration method at the system's own step, as the paper does.
    member this.Simulate(progress: Action<float>) : Record =
        let size = this.Dynamics.Size
        let times = Prediction.timeAxis 0.0 this.Step this.Duration size
        let start = Start(Array.zeroCreate size, this.StartingVelocity, times.Length)

        let stepping =
            Stepping(this.Step, 1, Stepping.AverageAcceleration, Progress = progress)

        let run = Newmark.Integrate(this.Dynamics, [| start |], stepping)[0]
        Prediction.requireFinished $"The {this.Name}" 0.0 "Set a smaller scale or dt." run
        let channels = Array.init size (fun i -> { Name = $"q{i + 1}"; Unit = "" })
        Record(this.Name, channels, times, Operators.columns size run.Positions)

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
