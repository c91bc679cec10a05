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

[<Literal>]
let private MostSteps = 3000

/// Newton's method in the plane through a guess with the given normal. Returns the solution and its unit tangent.
let correct (problem: Problem) (normal: Vector<float>) (guess: Vector<float>) : (Vector<float> * Vector<float>) option =
    let bordered (top: Vector<float>) (last: float) =
        CreateVector.Dense(Array.append (top.ToArray()) [| last |])

    let rec iterate (left: int) (point: Vector<float>) =
        let factors = (problem.Jacobian point).Stack(normal.ToRowMatrix()).LU()
        let change = factors.Solve(bordered (problem.Residual point) 0.0)

        if change.L2Norm() < 1e-8 then
            Some(point - change, factors.Solve(bordered (CreateVector.Dense(point.Count - 1)) 1.0).Normalize 2.0)
        elif left > 0 && change.L2Norm() < 10.0 then
            iterate (left - 1) (point - change)
        else
            None

    iterate 12 guess

/// The points from a guess on, setting out along a direction, up to the first that is outside. A step is halved where the curve turns.
let follow
    (problem: Problem)
    (longest: float)
    (inside: Vector<float> -> bool)
    (direction: Vector<float>)
    (guess: Vector<float>)
    : Vector<float>[] =
    let rec advance (found: Vector<float> list) (count: int) (tangent: Vector<float>) (step: float) =
        if count = MostSteps || step < 1e-6 * longest || not (inside found.Head) then
            found
        else
            match correct problem tangent (found.Head + step * tangent) with
            | Some(point, next) when next.DotProduct tangent > 0.98 && (point - found.Head).L2Norm() < 1.5 * step ->
                advance (point :: found) (count + 1) next (min longest (1.5 * step))
            | _ -> advance found count tangent (step / 2.0)

    match correct problem direction guess with
    | Some(first, tangent) -> advance [ first ] 1 tangent (longest / 8.0) |> List.rev |> Array.ofList
    | None -> [||]
