/// Follows the solutions of n equations in n + 1 unknowns, through folds. The unknowns should be of the order of one.
module internal LOpInf.Mechanics.Continuation

open MathNet.Numerics.LinearAlgebra

[<NoComparison; NoEquality>]
type Problem =
    {
        Residual: Vector<float> -> Vector<float>
        /// n × (n + 1).
        Jacobian: Vector<float> -> Matrix<float>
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

/// Newton's method in the plane through a guess with the given normal. Returns the solution and its unit tangent.
let correct (problem: Problem) (normal: Vector<float>) (guess: Vector<float>) : (Vector<float> * Vector<float>) option =
    let rec iterate (left: int) (point: Vector<float>) =
        // One solve gives Newton's step, which stays in the plane, and the tangent, which leaves the residual as it is.
        let sides = CreateMatrix.Dense(point.Count, 2)
        sides.SetColumn(0, 0, point.Count - 1, problem.Residual point)
        sides[point.Count - 1, 1] <- 1.0

        let solved =
            Dense.solve ((problem.Jacobian point).Stack(normal.ToRowMatrix())) sides

        let change = solved.Column 0

        if change.L2Norm() < Converged then
            Some(point - change, solved.Column(1).Normalize 2.0)
        elif left > 0 && change.L2Norm() < Diverged then
            iterate (left - 1) (point - change)
        else
            None

    iterate MaxIterations guess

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
            match correct problem tangent (found.Head + step * tangent) with
            | Some(point, next) when
                next.DotProduct tangent > MinTurnCosine
                && (point - found.Head).L2Norm() < MaxStretch * step
                ->
                advance (point :: found) (count + 1) next (min (longest point next) (Growth * step))
            | _ -> advance found count tangent (step / 2.0)

    match correct problem direction guess with
    | Some(first, tangent) ->
        advance [ first ] 1 tangent (FirstStep * longest first tangent)
        |> List.rev
        |> Array.ofList
    | None -> [||]
