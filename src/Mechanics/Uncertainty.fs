namespace LOpInf.Mechanics

/// How far a model can be trusted.
/// `samples` are from the posterior of its coefficients, each with an entry for each control model, or with one.
/// `ownErrors` are what its simulations missed beyond the noise, relative to each channel's motion.
/// `errorPerDistance` is the same at values of the parameters that were left out, over their distance from the others.
[<Sealed; AllowNullLiteral>]
type internal Uncertainty(samples: Lazy<Coefficients[][]>, ownErrors: float[], errorPerDistance: float) =
    /// The samples lie nearer to the model than the posterior has them: the squares of their deviations add up to the
    /// variance times this squared. A posterior is a thin and bent valley, which a straight step of full length would
    /// leave. So effects are taken from short steps and scaled up, which is the linearised Laplace approximation.
    static member Contraction: float = 1e-3

    /// The half-width of a 90% interval, in standard deviations of a Gaussian.
    static member Quantile: float = MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, 0.95)

    /// Empty where the method gives no posterior.
    member _.Samples: Coefficients[][] = samples.Value

    member _.OwnErrors: float[] = ownErrors
    member _.ErrorPerDistance: float = errorPerDistance

    member _.WithErrors(own: float[], perDistance: float) : Uncertainty = Uncertainty(samples, own, perDistance)

    member _.Map(change: Coefficients -> Coefficients) : Uncertainty =
        Uncertainty(lazy (samples.Value |> Array.map (Array.map change)), ownErrors, errorPerDistance)

    /// At some values of the parameters.
    member _.At(space: ParameterSpace, values: float[]) : Uncertainty =
        let blended (controls: Coefficients[]) =
            [| Variation(space, controls).At values |]

        let distance =
            space.Recorded
            |> Seq.map (fun other -> space.Distance(values, other))
            |> Seq.min

        let errors = ownErrors |> Array.map (max (errorPerDistance * distance))
        Uncertainty(lazy (Array.map blended samples.Value), errors, 0.0)
