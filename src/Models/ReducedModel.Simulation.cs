using LOpInf.Formats;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf;

public sealed partial class ReducedModel
{
    /// <summary>
    /// Simulates from the state at a record's first sample, which its opening gives, at that record's step.
    /// The record's inputs, or else its channels that are named as the model's inputs, act for as long as they last.
    /// </summary>
    /// <param name="start">Its channels are matched by name.</param>
    /// <param name="duration">In seconds.</param>
    /// <param name="warn">Told where the motion leaves the training range.</param>
    /// <exception cref="ArgumentException">The record does not fit the model.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable from this start.</exception>
    public Recording Predict(Recording start, double duration, Action<string>? warn = null) =>
        Run(warn, tell =>
        {
            RequireDuration(duration);
            var opening = start.WithInputsOf(inner).MatchedTo(inner, tell);
            var model = ModelFor(opening, start, tell);
            return CourseOf(model, InitialState.Of(model, opening), opening.Inputs, duration);
        });

    /// <summary>Simulates a model that has inputs under a history of them, until that ends.</summary>
    /// <param name="inputs">Its channels or inputs are matched to the model's inputs by name. Others are ignored.</param>
    /// <param name="start">
    /// Its opening gives the starting state and the step. Null starts from rest, with a row for each sample.
    /// </param>
    /// <param name="warn">Told where the motion leaves the training range.</param>
    /// <exception cref="ArgumentException">The model has no inputs, or a record does not fit it.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable under these inputs.</exception>
    public Recording PredictForced(Recording inputs, Recording? start = null, Action<string>? warn = null) =>
        Run(warn, tell =>
        {
            var force = HistoryIn(inputs, tell);
            var opening = start?.MatchedTo(inner, tell);
            var model = ModelFor(opening, inputs, tell);
            var initial = opening is null ? Drive.fromRest(model, force) : Drive.fromOpening(model, opening, force);
            return CourseOf(model, initial, force, force.Times[^1] - initial.Time);
        });

    /// <summary>Simulates a model of free motion under forces at its channels.</summary>
    /// <param name="forces">
    /// Each is named as the channel where it acts, and is in N unless its unit is kN, mN or lbf. They are zero outside their
    /// own times.
    /// </param>
    /// <param name="scale">What a newton does to the model.</param>
    /// <param name="duration">In seconds.</param>
    /// <param name="start">
    /// Its opening gives the starting state and the step. Null starts from rest where the forces begin, at their step, or at a
    /// shorter one if that is needed to show the motion.
    /// </param>
    /// <param name="warn">Told where the motion leaves the training range, or the forces miss the prediction's times.</param>
    /// <exception cref="ArgumentException">The model has inputs, or a record does not fit it.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable under these forces.</exception>
    public Recording PredictUnderLoads(
        Recording forces,
        ForceScaling scale,
        double duration,
        Recording? start = null,
        Action<string>? warn = null
    ) =>
        Run(warn, tell =>
        {
            RequireDuration(duration);
            if (inner.Inputs is not [])
                throw new InputException("The model has inputs, and forces act only at those. Give them to PredictForced.");
            var opening = start?.MatchedTo(inner, tell);
            var model = ModelFor(opening, forces, tell);
            var gain = scale.For(model).Gain;
            var initial = opening is null
                ? StateOf(model, null, null, forces.Times[0], Drive.defaultStep(model, forces.Inner))
                : InitialState.Of(model, opening);
            var driven = Drive.atChannels(model, gain, forces.Inner, initial.Time, duration, tell);
            return CourseOf(driven, initial, forces.Inner, duration);
        });

    /// <summary>Simulates steps + 1 samples from a displacement and a velocity of each channel.</summary>
    /// <exception cref="ArgumentException">The state does not fit the model.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable from this start.</exception>
    public Recording Simulate(double[] displacements, double[] velocities, double step, int steps, Action<string>? warn = null) =>
        Run(warn, _ =>
        {
            ArgumentOutOfRangeException.ThrowIfNegative(steps);
            var model = inner.At([]);
            return CourseOf(model, StateOf(model, displacements, velocities, 0, step), inputs: null, steps * step);
        });

    /// <summary>Simulates steps + 1 samples from a state, under inputs or forces and from the first of their times.</summary>
    /// <param name="displacements">Of each channel. Null takes those at rest.</param>
    /// <param name="velocities">Of each channel. Null takes zeros.</param>
    /// <param name="step">In seconds. It need not be that of the inputs.</param>
    /// <param name="steps">How many to take.</param>
    /// <param name="inputs">
    /// The model's, as for <see cref="PredictForced"/>, which must last as long as the simulation. It ends with them where
    /// they are one sample short. For a model of free motion, forces as for <see cref="PredictUnderLoads"/>.
    /// </param>
    /// <param name="scale">Only for a model of free motion, which needs it.</param>
    /// <param name="warn">Told where the motion leaves the training range.</param>
    /// <exception cref="ArgumentException">The state, the inputs or the scale do not fit the model.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable under these inputs.</exception>
    public Recording SimulateForced(
        double[]? displacements,
        double[]? velocities,
        double step,
        int steps,
        Recording inputs,
        ForceScaling? scale = null,
        Action<string>? warn = null
    ) =>
        Run(warn, tell =>
        {
            ArgumentOutOfRangeException.ThrowIfNegative(steps);
            var duration = steps * step;
            var model = ParameterSettings.For(inner, inputs.Inner, tell);
            var initial = StateOf(model, displacements, velocities, inputs.Times[0], step);
            if (scale is not null)
            {
                var driven = Drive.atChannels(model, scale.For(model).Gain, inputs.Inner, initial.Time, duration, tell);
                return CourseOf(driven, initial, inputs.Inner, duration);
            }
            if (model.Inputs is [])
                throw Calibration.missingScale();
            var force = HistoryIn(inputs, tell);
            return CourseOf(model, initial, force, Drive.duration(force, initial.Time, duration));
        });

    private static void RequireDuration(double duration)
    {
        if (!(duration >= 0))
            throw new ArgumentOutOfRangeException(nameof(duration), $"The duration is {duration}, but must be zero or more.");
    }

    private static InitialState StateOf(Model model, double[]? displacements, double[]? velocities, double time, double step)
    {
        var count = model.Channels.Length;
        bool Fits(double[]? values) => values is null || (values.Length == count && values.All(double.IsFinite));

        if (!Fits(displacements) || !Fits(velocities) || !double.IsFinite(step) || step <= 0)
            throw new ArgumentException($"Give {count} finite displacements and velocities, and a step above zero.");
        var positions = displacements is null ? model.Outputs.Rest : CreateVector.Dense(displacements);
        return InitialState.Of(model, positions, CreateVector.Dense(velocities ?? new double[count]), time, step);
    }

    private static Prediction.Course CourseOf(Model model, InitialState start, Record? inputs, double duration) =>
        new(model, start, inputs, [.. Enumerable.Range(0, model.Channels.Length)], duration);

    private static Recording Run(Action<string>? warn, Func<Action<string>, Prediction.Course> plan) =>
        Failures.Translated(() =>
        {
            var tell = Messages.To(warn);
            var course = plan(tell);
            var motion = Prediction.along(course, Integration.quietly, tell).ToRecord();
            return new Recording(motion.At(course.Model.Setting)) { Course = course };
        });

    /// <summary>The model's inputs, from the channels of a recording, or from its own inputs where it is a whole test.</summary>
    private Record HistoryIn(Recording recording, Action<string> warn)
    {
        var isTest = recording.Inner.Inputs is not null && !recording.Channels.Intersect(Inputs).Any();
        return RecordInputs.Of(inner, isTest ? recording.Inner.Inputs! : recording.Inner, warn);
    }

    /// <summary>In the quantities of the opening, and at its parameters or else at those of the history.</summary>
    private Model ModelFor(Record? opening, Recording history, Action<string> warn)
    {
        var model = ParameterSettings.For(inner, opening?.Parameters is [_, ..] ? opening : history.Inner, warn);
        return opening is null ? model : model.Measuring(opening.Channels);
    }
}
