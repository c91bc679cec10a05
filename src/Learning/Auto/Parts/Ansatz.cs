using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A model while it is being learned: parts in a frame. Its unknowns are theirs, in order.</summary>
/// <param name="Parts">The first is the rest position.</param>
internal sealed record Ansatz(Frame Frame, IReadOnlyList<Part> Parts)
{
    /// <summary>The terms of F hold up to this multiple of the recorded motion, and those of U at most.</summary>
    public const double FullReach = 3;

    private const double SearchReach = 1.5;

    public int Count => Parts.Sum(part => part.Count);

    public double[] Rest => Parts[0].Values;

    /// <summary>What is measured at rest, in the coordinates of the basis.</summary>
    public Vector<double> RestInBasis =>
        (Frame.Grid.Data.Order == 0 ? 1 : 0) * Frame.Centre + Frame.Shapes * CreateVector.Dense(Rest);

    public double[] Values => [.. Parts.SelectMany(part => part.Values)];

    public Prior[] Priors => [.. Parts.SelectMany(part => part.Priors)];

    /// <summary>The squared distance of the unknowns from their means, in spreads.</summary>
    public double Surprise =>
        Parts.Sum(part => part.Values.Zip(part.Priors, (value, prior) => Math.Pow((value - prior.Mean) / prior.Spread, 2)).Sum());

    public static Ansatz Linear(Frame frame) =>
        new(
            frame,
            [
                RestPart.Of(frame),
                MatrixPart.Stiffness(frame),
                .. frame.Grid.Data.Problem.Options.Conservative ? [] : new[] { MatrixPart.Damping(frame) },
                .. frame.EqualMasses ? [] : new[] { MatrixPart.Mass(frame) },
            ]
        );

    /// <summary>The position and then the velocity at a node, as the data suggests them.</summary>
    public double[] EstimatedState(int track, int node) =>
        [
            .. Enumerable
                .Range(0, 2 * Frame.Rank)
                .Select(i => Frame.States[track].At(i, node) - (i < Frame.Rank && Frame.Grid.Data.Order == 0 ? Rest[i] : 0)),
        ];

    public Ansatz Adding(Part part) => this with { Parts = [.. Parts, part] };

    public Ansatz With(double[] values)
    {
        var first = 0;
        return this with { Parts = [.. Parts.Select(part => part with { Values = values[first..(first += part.Count)] })] };
    }

    public Ansatz Allowed() => this with { Parts = [.. Parts.Select(part => part.Allowed())] };

    public Dynamics ToDynamics(double reach = SearchReach)
    {
        var zero = BandMatrix.Diagonal(Frame.Rank, 0);
        var dynamics = Parts.Aggregate(new Dynamics(BandMatrix.Diagonal(Frame.Rank, 1), zero, zero, []), (sum, part) =>
            part.AddTo(sum)
        );
        double[] Axes(Measure measure, double radius) => [.. measure.Scale.Select(scale => radius / scale)];
        return dynamics.Terms.Count == 0
            ? dynamics
            : dynamics with
            {
                Guard = new Guard(Axes(Frame.Position, reach), Axes(Frame.Velocity, FullReach)),
            };
    }

    /// <inheritdoc cref="Part.Derivative"/>
    public void Derivative(in State state, Span<double> rows, int stride)
    {
        for (int k = 0, first = 0; k < Parts.Count; first += Parts[k++].Count)
            Parts[k].Derivative(state, rows[first..], stride);
    }
}
