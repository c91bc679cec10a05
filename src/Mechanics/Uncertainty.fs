namespace LOpInf.Mechanics

/// How far a model can be trusted.
[<NoComparison; NoEquality>]
type internal Uncertainty =
    {
        /// From the posterior of its coefficients, each with an entry for each control model, or with one.
        /// Empty where the method gives no posterior. They are worked out only when a band or an interval needs them.
        Samples: Lazy<Coefficients[][]>
        /// The time step of the simulations that it was fitted by, or zero where those were exact.
        FitStep: float
        /// What its simulations missed beyond the noise, relative to each channel's motion.
        OwnErrors: float[]
        /// The same at values of the parameters that were left out, over their distance from the others.
        ErrorPerDistance: float
    }

    /// The samples lie nearer to the model than the posterior has them: the squares of their deviations add up to the
    /// variance times this squared. A posterior is a thin and bent valley, which a straight step of full length would
    /// leave. So effects are taken from short steps and scaled up, which is the linearised Laplace approximation.
    static member Contraction: float = 1e-3

    /// The half-width of a 90% interval, in standard deviations of a Gaussian.
    static member Quantile: float = MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, 0.95)

    /// Of a model that has not been scored yet.
    static member Of(samples: Coefficients[][], fitStep: float) : Uncertainty =
        {
            Samples = Lazy<_> samples
            FitStep = fitStep
            OwnErrors = [||]
            ErrorPerDistance = 0.0
        }

    member this.WithErrors(own: float[], perDistance: float) : Uncertainty =
        { this with
            OwnErrors = own
            ErrorPerDistance = perDistance
        }

    member this.Map(change: Coefficients -> Coefficients) : Uncertainty =
        { this with
            Samples = lazy (this.Samples.Value |> Array.map (Array.map change))
        }

    /// At some values of the parameters.
    member this.At(space: ParameterSpace, values: float[]) : Uncertainty =
        let blended (controls: Coefficients[]) =
            [| Variation(space, controls).At values |]

        let distance =
            space.Recorded
            |> Seq.map (fun other -> space.Distance(values, other))
            |> Seq.min

        { this.WithErrors(this.OwnErrors |> Array.map (max (this.ErrorPerDistance * distance)), 0.0) with
            Samples = lazy (Array.map blended this.Samples.Value)
        }
