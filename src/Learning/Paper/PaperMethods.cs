using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Algorithm 1 of the paper, and the methods that the paper compares it with.</summary>
internal static class PaperMethods
{
    // Without --rank, the basis may leave out this part of the motion. No model's error can be less than that.
    private const double DefaultProjectionError = 0.02;

    // The rank of the paper's membrane. Noise alone would otherwise drive the rank, and the polynomials' size, up.
    private const int MaxDefaultRank = 12;

    public static Learned LOpInf(FitProblem problem)
    {
        var data = new Projected(problem);
        return data.Result(data.Linear());
    }

    public static Learned LOpInfSpml(FitProblem problem)
    {
        var data = new Projected(problem);
        return data.Trained(data.Linear());
    }

    public static Learned PodSpml(FitProblem problem)
    {
        var data = new Projected(problem);
        var zero = BandMatrix.Diagonal(data.Rank, 0);
        return data.Trained(new Dynamics(BandMatrix.Diagonal(data.Rank, 1), zero, zero, []));
    }

    public static Learned Intrusive(FitProblem problem)
    {
        var system = problem.Options.System!;
        var channels = problem.Directions?.RowCount ?? problem.Channels.Length;
        if (system.Dynamics.Size != channels)
        {
            throw new InputException(
                $"{problem.Source}: it has {channels} channels, but the {system.Name} has {system.Dynamics.Size} "
                    + "coordinates. Give all channels of a record of that system, and its settings with --set."
            );
        }
        var data = new Projected(problem);
        return data.Result(system.Galerkin(problem.Directions?.Multiply(data.Basis) ?? data.Basis));
    }

    /// <summary>What the methods have in common: the basis, and the motion in it.</summary>
    private sealed class Projected
    {
        private readonly FitProblem problem;
        private readonly Pod pod;
        private readonly SplitMotion split;

        public Projected(FitProblem problem)
        {
            var options = problem.Options;
            if (problem.Channels.Any(channel => channel.Quantity != Quantity.Displacement))
            {
                throw new InputException(
                    $"--method {options.Method} needs displacements. Use --method auto for velocities and accelerations."
                );
            }
            this.problem = problem;
            pod = Pod.Of(problem.Records.Select(part => part.Record.Values));
            pod.Require(options.Rank ?? 1, problem.Source);
            Basis = pod.Basis(options.Rank ?? DefaultRank(pod));
            split = SplitMotion.Of(problem.Records, Basis);

            // Each equation has a row of K and a row of C as unknowns, and needs more samples than those.
            var needed = 2 * Rank + 2;
            if (split.Training < needed)
            {
                throw new InputException(
                    $"{problem.Source}: {split.Training} usable training samples are too few for rank {Rank}, "
                        + $"which needs {needed}. Give a longer record or a lower --rank."
                );
            }
            if (Motion.Velocities.RowNorms(2).Minimum() == 0)
                throw Pod.NothingMoves(problem.Source);
        }

        public Matrix<double> Basis { get; }

        public int Rank => Basis.ColumnCount;

        private Motion Motion => split.Motion;

        public Dynamics Linear()
        {
            var (stiffness, damping) = LinearStep.Infer(
                split.TrainingColumns(Motion.Positions),
                problem.Options.Conservative ? null : split.TrainingColumns(Motion.Velocities),
                split.TrainingColumns(Motion.Accelerations)
            );
            return new Dynamics(BandMatrix.Diagonal(Rank, 1), Operators.toBand(damping), Operators.toBand(stiffness), []);
        }

        public Learned Trained(Dynamics prior)
        {
            if (split.Training == split.Count)
            {
                throw new InputException(
                    $"{problem.Source}: the validation part has too few samples to difference. "
                        + "Give a longer record or an earlier --validate-from."
                );
            }
            var trainer = problem.Networks ?? throw new InvalidOperationException("The fit was given no trainer of networks.");
            var (dynamics, losses) = trainer.Train(prior, split, problem);
            var best = losses.MinBy(loss => loss.Validation);
            var kept = $"Epoch {best.Epoch} of {losses[^1].Epoch}: it has the least validation loss.";
            return Result(dynamics, kept) with { Losses = losses };
        }

        public Learned Result(Dynamics dynamics, params string[] choices)
        {
            var offset = CreateVector.Dense(Basis.RowCount, 0.0);
            var weights = CreateVector.Dense(Basis.RowCount, 1.0);
            var outputs = new OutputMap(problem.Channels, offset, weights, Basis);
            var range = TrainingRange.Of(Motion.Positions, Motion.Velocities);
            var model = new Model(dynamics, [], outputs, range, Provenance.Of(problem.Options.Method));
            var reason = problem.Options.Rank is null
                ? $"the lowest, up to {MaxDefaultRank}, that leaves out at most {100 * DefaultProjectionError}% of the motion"
                : "as asked";
            var rankChoice = $"Rank {Rank}: {reason}. Projection alone loses {Text.percent(pod.ProjectionError(Rank))}.";
            return new Learned(model, pod.SingularValues, [rankChoice, .. choices]);
        }

        private static int DefaultRank(Pod pod) =>
            Enumerable
                .Range(1, MaxDefaultRank)
                .FirstOrDefault(rank => pod.ProjectionError(rank) <= DefaultProjectionError, MaxDefaultRank);
    }
}
