using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>How the unknowns of one candidate are fitted: to the equation error first, and then by multiple shooting.</summary>
internal sealed record EstimationSettings
{
    public LevenbergMarquardtSettings Steps { get; init; } = new();

    public EquationErrorSettings EquationError { get; init; } = new();

    public ShootingSettings Shooting { get; init; } = new();

    public RefinementSettings Refinement { get; init; } = new();
}

internal sealed record LevenbergMarquardtSettings
{
    public EvidenceSettings Evidence { get; init; } = new();

    public ConstraintSettings Constraints { get; init; } = new();

    /// <summary>The trial steps from one Jacobian. Each costs a simulation, and by the last the step is very short.</summary>
    public int MaxTrials { get; init; } = 7;

    /// <summary>The damping falls after a step that gains this part of what the quadratic model predicted.</summary>
    public double GoodGainRatio { get; init; } = 0.3;

    /// <summary>It is then divided by this, which is Marquardt's usual factor.</summary>
    public double DampingDecrease { get; init; } = 10;

    /// <summary>
    /// After a rejected step it is multiplied by this, which is small so that the next step is not needlessly short.
    /// </summary>
    public double DampingIncrease { get; init; } = 4;

    /// <summary>After this many rejections, the quadratic model is far off and small increases only waste simulations.</summary>
    public int GentleTrials { get; init; } = 3;

    /// <summary>The factor from then on.</summary>
    public double SteepDampingIncrease { get; init; } = 30;

    /// <summary>
    /// After a rejected step the damping is at least the curvature along that step divided by this. The whole curvature would
    /// halve the step; a part of it first trims the least certain directions.
    /// </summary>
    public double CurvatureDivisor { get; init; } = 10;

    /// <summary>A rejected step that predicted less than this part of the cost is not worth shortening again.</summary>
    public double MinPredictedGain { get; init; } = 1e-4;

    /// <summary>The shots' starting states are not damped, so they take their full step in only this many trials.</summary>
    public int FullStateTrials { get; init; } = 2;

    /// <summary>In each later trial their step shrinks by this factor, in case it is they that overshoot.</summary>
    public double StateStepDecrease { get; init; } = 0.3;

    /// <summary>
    /// A linear problem starts from this part of the present residual variance. From all of it, the solve could take
    /// everything that the model still lacks for noise.
    /// </summary>
    public double LinearVarianceFraction { get; init; } = 0.01;

    /// <summary>Its variance and priors are then updated this often. Other problems get one update with each step.</summary>
    public int LinearEvidenceRounds { get; init; } = 3;
}

/// <summary>MacKay's update of the adaptive priors.</summary>
internal sealed record EvidenceSettings
{
    /// <summary>Solves that estimate the diagonal of the posterior covariance. It is exact up to this many unknowns.</summary>
    public int Probes { get; init; } = 24;

    /// <summary>One update changes a deviation by at most this factor, since it rests on a linearisation.</summary>
    public double MaxChange { get; init; } = 6;

    /// <summary>
    /// This many unknowns of the present size are counted in, so that a block that the data hardly sees keeps its prior.
    /// </summary>
    public double PseudoCount { get; init; } = 0.5;

    /// <summary>
    /// A step is expected to leave at least this part of the squares. Less may be cancellation in the normal equations.
    /// </summary>
    public double MinRemainingSquares { get; init; } = 1e-6;
}

/// <summary>How a step keeps to its bounds and keeps its matrices definite. What is left over is projected away.</summary>
internal sealed record ConstraintSettings
{
    /// <summary>Rounds of adding the violated constraints. More come nearer the constrained minimum, at a solve each.</summary>
    public int MaxRounds { get; init; } = 4;

    /// <summary>Of Hildreth's method. Nearly parallel cutting planes converge slowly, and a sweep costs little.</summary>
    public int Sweeps { get; init; } = 300;
}

/// <summary>The fit to estimated accelerations. It gives only a start, so it need not converge.</summary>
internal sealed record EquationErrorSettings
{
    /// <summary>Nodes are thinned to this many residuals for each unknown. More cost time, and fewer overfit.</summary>
    public int ResidualsPerUnknown { get; init; } = 6;

    /// <summary>But this many nodes are kept, which is cheap and averages the noise for a small model.</summary>
    public int MinNodes { get; init; } = 600;

    /// <summary>
    /// A coordinate is weighted by one over its error plus this multiple of the mean error, which quiets only outliers.
    /// </summary>
    public double MeanErrorFactor { get; init; } = 2;

    /// <summary>Where all unknowns enter linearly: the solve, and one more with the weights that it gives.</summary>
    public int LinearSteps { get; init; } = 2;

    /// <summary>The same with a mass matrix, whose inverse makes the accelerations mildly nonlinear.</summary>
    public int MassSteps { get; init; } = 6;

    /// <summary>Where directions and shapes are unknowns too.</summary>
    public int NonlinearSteps { get; init; } = 20;

    /// <summary>A step that lowers the cost by less than this part is the last.</summary>
    public double MinGain { get; init; } = 0.015;

    /// <summary>
    /// In this many first steps a new ridge is only beginning to act, so a small gain does not show convergence.
    /// </summary>
    public int OpeningSteps { get; init; } = 2;

    /// <summary>The gain that those need.</summary>
    public double MinOpeningGain { get; init; } = 1e-4;
}

/// <summary>How shots are simulated. Angles are the radians of a motion that one time step spans.</summary>
internal sealed record ShootingSettings
{
    /// <summary>The shortest shot has this many measured values for each number of its starting state.</summary>
    public const int ValuesPerState = 3;

    /// <summary>The phase error, in radians, that a coordinate with all the motion may gather over a record.</summary>
    public double PhaseTolerance { get; init; } = 5e-4;

    /// <summary>
    /// The relative error of its amplitude. Both are allowed to be larger in a coordinate with less of the motion.
    /// </summary>
    public double AmplitudeTolerance { get; init; } = 1e-3;

    /// <summary>
    /// Over a longer motion than this many radians, the search lets the phase error grow on, and the stiffness absorbs it. That
    /// does not change which terms are needed, and the last fit removes it.
    /// </summary>
    public double MaxSearchedRadians { get; init; } = 2000;

    /// <summary>
    /// Of the iteration within a step. In smooth motion the guess is so close that one iteration leaves less than the step's own
    /// error. With a looser limit on the guess, undamped motion drifts in energy, and so in phase.
    /// </summary>
    public Tolerances Iteration { get; init; } = new(OfGuess: 1e-4, OfIterate: 1e-7);

    /// <summary>
    /// Shots with more values than this in their positions (2 MB) are kept at the nodes only. Their sensitivities need all steps,
    /// so those are simulated again, a stretch at a time.
    /// </summary>
    public int MaxKeptValues { get; init; } = 250_000;

    /// <summary>For every coordinate, however weak: 14 steps to its period.</summary>
    public double MaxRadians { get; init; } = 0.45;

    /// <summary>
    /// For the fastest vibration that the tangent stiffness allows. Fox and Goodwin's method is stable up to 2.45.
    /// </summary>
    public double MaxStiffRadians { get; init; } = 0.5;

    /// <summary>Stiff terms shorten the step by at most this factor, which bounds what a wild candidate can cost.</summary>
    public double MaxStiffRefinement { get; init; } = 6;

    /// <summary>A simulation fails where its motion turns faster than this, since the model has then left the data.</summary>
    public double FailureRadians { get; init; } = 0.7;

    /// <summary>Steps from node to node. It bounds time and memory where the estimates above break down.</summary>
    public int MaxSubsteps { get; init; } = 200;

    /// <summary>A shorter shot is dropped, since its starting state could explain it alone.</summary>
    public int MinNodes { get; init; } = 3;

    /// <summary>The weight, against one node, of a starting state that was estimated from displacements.</summary>
    public double DifferencedStateWeight { get; init; } = 0.5;

    /// <summary>That of one integrated from velocities or accelerations, which drifts, or taken from a linear model.</summary>
    public double IntegratedStateWeight { get; init; } = 0.03;

    /// <summary>
    /// A Jacobian with more entries than this (80 MB) takes only every so many nodes. The cost still counts all.
    /// </summary>
    public double MaxJacobianEntries { get; init; } = 1e7;

    /// <summary>Thinning leaves a shot about this many nodes, so that its starting state stays determined.</summary>
    public int MinJacobianNodes { get; init; } = 8;
}

/// <summary>How shots grow from one period to whole records. Misfits are relative to the motion.</summary>
internal sealed record RefinementSettings
{
    /// <summary>Shots grow by this factor. A larger one saves stages, and risks losing the phase.</summary>
    public int Growth { get; init; } = 3;

    /// <summary>
    /// Up to this misfit, trajectories are still in phase with the data, and Gauss-Newton steps can be trusted.
    /// </summary>
    public double InPhaseMisfit { get; init; } = 0.2;

    /// <summary>Above this misfit the model cannot follow its shots, so longer ones are not tried.</summary>
    public double OutOfPhaseMisfit { get; init; } = 0.6;

    /// <summary>
    /// A model is given up at this multiple of a rival's misfit. Its few steps on short shots leave it above its least.
    /// </summary>
    public double HopelessRatio { get; init; } = 2;

    /// <summary>
    /// Where the channels show the state, shots may be this short. A motion that snaps through leaves the data within a period.
    /// </summary>
    public double MinProjectedPeriods { get; init; } = 1 / 9.0;

    /// <summary>
    /// A free motion that a model follows as closely as this, and then loses over longer shots, is chaotic.
    /// </summary>
    public double CloseMisfit { get; init; } = 0.02;

    /// <summary>Shots that are shorter than the record only lead to the next length, so they get few steps.</summary>
    public int MaxIntermediateSteps { get; init; } = 6;

    /// <summary>And they stop at a step that lowers the cost by less than this part.</summary>
    public double MinIntermediateGain { get; init; } = 0.1;

    /// <summary>The same for whole records. It is far below the gain that decides between two candidates.</summary>
    public double MinFinalGain { get; init; } = 0.003;

    /// <summary>
    /// With this many residuals for each unknown, a step that did what was foreseen needs no other to confirm it. With fewer,
    /// that other still counts, since it updates the priors.
    /// </summary>
    public int ResidualsThatSwampPriors { get; init; } = 1000;

    /// <summary>A model with more unknowns can overfit, so it is scored after each step and stopped early.</summary>
    public int MaxUnknownsWithoutEarlyStopping { get; init; } = 40;

    /// <summary>
    /// It stops after this many steps without a better score. The score does not fall steadily, so one is too few.
    /// </summary>
    public int Patience { get; init; } = 3;

    /// <summary>
    /// First shots that fail are tried again with twice the steps, up to this factor. Beyond it the model is at fault.
    /// </summary>
    public double MaxStepRefinement { get; init; } = 4;
}
