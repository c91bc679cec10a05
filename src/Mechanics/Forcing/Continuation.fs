/// Follows the solutions of n equations in n + 1 unknowns, through folds. The unknowns should be of the order of one.
module internal LOpInf.Mechanics.Continuation

open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

[<NoComparison; NoEquality>]
type Problem =
    {
        Residual: Vector<float> -> Vector<float>
        /// n × (n + 1).
        Jacobian: Vector<float> -> Matrix<float>
        /// Whether the Jacobian jumps, as where a stop first touches or a slider first slips.
        HasCorners: bool
    }

/// A curve ends after so many points, since a closed one never leaves the range.
[<Literal>]
let private MaxPoints = 3000

/// Newton's method has converged at a change this small, and has failed at one this large or after so many steps.
/// The unknowns are of the order of one, and a good guess converges in three or four steps.
[<Literal>]
let private Converged = 1e-8

[<Literal>]
let private Diverged = 10.0

[<Literal>]
let private MaxIterations = 12

/// The first and the shortest step, as parts of the longest. At the shortest, the curve cannot be followed further.
[<Literal>]
let private FirstStep = 0.125

[<Literal>]
let private MinStep = 1e-6

/// A step that succeeds is followed by one this much longer.
[<Literal>]
let private Growth = 1.5

/// A step may have jumped to another branch if the tangent turns by over 11°, or if it lands this many steps away.
[<Literal>]
let private MinTurnCosine = 0.98

[<Literal>]
let private MaxStretch = 1.5

/// A step that fails although it is under this part of the longest is taken to have met a corner.
[<Literal>]
let private CornerStep = 1e-3

/// The step beyond a corner is this many times as long, since the corner may lie anywhere in the one that failed.
[<Literal>]
let private CornerStride = 2.0

/// More corners may follow within it, as each phase begins to slip. So it may turn by 45°.
[<Literal>]
let private MinCornerCosine = 0.7

/// One solve gives Newton's step, in the plane with the given normal, and the unit tangent on the normal's side.
let private linearised (problem: Problem) (normal: Vector<float>) (point: Vector<float>) =
    let size = point.Count
    let jacobian = Operators.flat (problem.Jacobian point)

    // The Jacobian above the normal, and then the two right sides.
    let entries = Array.zeroCreate (size * (size + 2))

    for j in 0 .. size - 1 do
        Array.blit jacobian (j * (size - 1)) entries (j * size) (size - 1)
        entries[j * size + size - 1] <- normal[j]

    (problem.Residual point).ToArray().CopyTo(entries, size * size)
    entries[entries.Length - 1] <- 1.0
    Columns.Solve(System.Span entries, size)

    let solved (side: int) =
        CreateVector.Dense(Array.sub entries ((size + side) * size) size)

    solved 0, (solved 1).Normalize 2.0

/// Newton's method in the plane through a guess with the given normal. Returns the solution and its unit tangent.
let correct (problem: Problem) (normal: Vector<float>) (guess: Vector<float>) : (Vector<float> * Vector<float>) option =
    let rec iterate (left: int) (point: Vector<float>) =
        let change, tangent = linearised problem normal point

        if change.L2Norm() < Converged then
            Some(point - change, tangent)
        elif left > 0 && change.L2Norm() < Diverged then
            iterate (left - 1) (point - change)
        else
            None

    iterate MaxIterations guess

/// The next point and its tangent, where the curve goes on from a point much as a tangent does.
let private stepAlong (problem: Problem) (start: Vector<float>) (tangent: Vector<float>) (step: float) =
    correct problem tangent (start + step * tangent)
    |> Option.filter (fun (point, next) ->
        next.DotProduct tangent > MinTurnCosine
        && (point - start).L2Norm() < MaxStretch * step)

/// The same where a corner lies within the step. The Jacobian beyond it gives the new tangent, but for its sense.
/// In the wrong sense, a step falls back on the part of the curve that is known, and does not keep to that tangent.
let private stepRoundCorner (problem: Problem) (start: Vector<float>) (tangent: Vector<float>) (step: float) =
    let beyond = start + step * tangent
    let turned = snd (linearised problem tangent beyond)

    [ turned; -turned ]
    |> List.tryPick (fun sense ->
        correct problem sense (beyond + CornerStride * step * sense)
        |> Option.filter (fun (point, next) ->
            let isBack = next.DotProduct tangent < -MinTurnCosine

            not isBack
            && next.DotProduct sense > MinCornerCosine
            && (point - beyond).L2Norm() < MaxStretch * CornerStride * step))

/// The points from a guess on, setting out along a direction, up to the first that is outside.
/// A step is halved where the curve turns, and is at most what `longest` gives for its point and tangent.
let follow
    (problem: Problem)
    (longest: Vector<float> -> Vector<float> -> float)
    (inside: Vector<float> -> bool)
    (direction: Vector<float>)
    (guess: Vector<float>)
    : Vector<float>[] =
    let rec advance (found: Vector<float> list) (count: int) (tangent: Vector<float>) (step: float) =
        if
            count = MaxPoints
            || step < MinStep * longest found.Head tangent
            || not (inside found.Head)
        then
            found
        else
            let mayBeCorner =
                problem.HasCorners && step < CornerStep * longest found.Head tangent

            let reached =
                match stepAlong problem found.Head tangent step with
                | None when mayBeCorner -> stepRoundCorner problem found.Head tangent step
                | plain -> plain

            match reached with
            | Some(point, next) -> advance (point :: found) (count + 1) next (min (longest point next) (Growth * step))
            | None -> advance found count tangent (step / 2.0)

    match correct problem direction guess with
    | Some(first, tangent) ->
        advance [ first ] 1 tangent (FirstStep * longest first tangent)
        |> List.rev
        |> Array.ofList
    | None -> [||]
