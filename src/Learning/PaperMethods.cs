using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Algorithm 1 of the paper, and the methods that the paper compares it with.</summary>
internal static class PaperMethods
{
    private const double DefaultProjectionError = 0.02;
    private const int HighestDefaultRank = 12;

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
        var nothing = BandMatrix.Diagonal(data.Basis.ColumnCount, 0);
        return data.Trained(new Dynamics(BandMatrix.Diagonal(nothing.Size, 1), nothing, nothing, []));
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

    /// <summary>The basis, and the reduced motion of all records with the training samples first.</summary>
    private sealed class Projected
    {
        private readonly FitProblem problem;
        private readonly Pod pod;
        private readonly Motion motion;
        private readonly int training;

        public Projected(FitProblem problem)
        {
            if (problem.Options.Quantity != Quantity.Displacement)
                throw new InputException(
                    $"--method {problem.Options.Method} needs displacements. Use --method auto for velocities and accelerations."
                );
            (this.problem, pod) = (problem, Pod.Of(problem.Records.Select(split => split.Record.Values)));
            pod.Require(problem.Options.Rank ?? 1, problem.Source);
            var rank = problem.Options.Rank
                ?? Enumerable
                    .Range(1, HighestDefaultRank)
                    .FirstOrDefault(r => pod.ProjectionError(r) <= DefaultProjectionError, HighestDefaultRank);
            Basis = pod.Basis(rank);

            var records = problem.Records.Select(split =>
                (
                    split.Training,
                    Motion: Differences.eighthOrder(split.Record.WithValues(Basis.TransposeThisAndMultiply(split.Record.Values)))
                )
            );
            var columns = records
                .SelectMany(record =>
                    record.Motion.Samples.Select((sample, k) => (record.Motion, Column: k, Held: sample >= record.Training))
                )
                .OrderBy(column => column.Held)
                .ToArray();
            Matrix<double> Join(Func<Motion, Matrix<double>> part) =>
                CreateMatrix.Dense(rank, columns.Length, (i, k) => part(columns[k].Motion).At(i, columns[k].Column));

            training = columns.Count(column => !column.Held);
            if (training < 2 * rank + 2)
            {
                throw new InputException(
                    $"{problem.Source}: {training} usable training samples are too few for rank {rank}, which needs {2 * rank + 2}. "
                        + "Give a longer record or a lower --rank."
                );
            }
            motion = new Motion(
                [.. columns.Select(c => c.Motion.Samples[c.Column])],
                Join(m => m.Positions),
                Join(m => m.Velocities),
                Join(m => m.Accelerations)
            );
            if (motion.Velocities.RowNorms(2).Minimum() == 0)
                throw Pod.NothingMoves(problem.Source);
        }

        public Matrix<double> Basis { get; }

        public Dynamics Linear()
        {
            Matrix<double> Training(Matrix<double> all) => all.SubMatrix(0, all.RowCount, 0, training);
            var (stiffness, damping) = LinearStep.Infer(
                Training(motion.Positions),
                problem.Options.Conservative ? null : Training(motion.Velocities),
                Training(motion.Accelerations)
            );
            return new Dynamics(
                BandMatrix.Diagonal(Basis.ColumnCount, 1),
                Operators.toBand(damping),
                Operators.toBand(stiffness),
                []
            );
        }

        public Learned Trained(Dynamics prior)
        {
            if (training == motion.Samples.Length)
            {
                throw new InputException(
                    $"{problem.Source}: the validation part has too few samples to difference. Give a longer record or an earlier --validate-from."
                );
            }
            var (dynamics, losses) = SpmlTrainer.Train(prior, motion, training, problem);
            var kept =
                $"Epoch {losses.MinBy(loss => loss.Validation).Epoch} of {losses[^1].Epoch}: it has the least validation loss.";
            return Result(dynamics, kept) with { Losses = losses };
        }

        public Learned Result(Dynamics dynamics, params string[] choices)
        {
            var (rank, origin) = (Basis.ColumnCount, CreateVector.Dense<double>(Basis.RowCount));
            var extent = Extent.Of(motion.Positions, motion.Velocities);
            var model = new Model(
                problem.Options.Method,
                problem.Channels,
                Quantity.Displacement,
                origin,
                origin + 1,
                Basis,
                dynamics,
                extent
            );
            var reason = problem.Options.Rank is null
                ? $"the lowest, up to {HighestDefaultRank}, that leaves out at most {100 * DefaultProjectionError}% of the motion"
                : "as asked";
            return new Learned(
                model,
                pod.SingularValues,
                [$"Rank {rank}: {reason}. Projection alone loses {Text.percent(pod.ProjectionError(rank))}.", .. choices]
            );
        }
    }
}
