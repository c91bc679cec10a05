/// Finds the coordinates whose points, under a curved map, lie nearest to given ones. The exports do the same.
module internal LOpInf.Mechanics.CurvedProjection

open MathNet.Numerics.LinearAlgebra

/// Points that the model can reach take about five steps of Gauss-Newton. Those far from its reach take more.
[<Literal>]
let MaxSteps = 20

/// A step is halved at most so often. One that fails at a thousandth of its length leads nowhere.
[<Literal>]
let MaxHalvings = 10

/// A step must leave less than this part of the squared distance. Rounding then does not decide whether it is taken.
[<Literal>]
let Stalled = 0.9999999999

/// This part of its diagonal keeps the normal matrix solvable where the channels do not tell all coordinates.
/// It is the root of the rounding error, which balances the bias against the rounding that it lets through.
[<Literal>]
let Regularisation = 1e-8

/// Stands in for the diagonal of a coordinate that moves no channel at all.
[<Literal>]
let MinDiagonal = 1e-290

/// The change of the coordinates that best makes up for what is missed, to first order.
let private correction (slopes: Matrix<float>) (missed: Vector<float>) : Vector<float> =
    let normal = slopes.TransposeThisAndMultiply slopes
    normal.SetDiagonal((1.0 + Regularisation) * normal.Diagonal() + MinDiagonal)
    normal.Solve(slopes.TransposeThisAndMultiply missed)

/// Damped Gauss-Newton, which never ends further away than its guess.
/// `missed` gives the weighted way from a position's points to the wanted ones, and `slopes` the points' Jacobian.
let position
    (missed: Vector<float> -> Vector<float>)
    (slopes: Vector<float> -> Matrix<float>)
    (guess: Vector<float>)
    : Vector<float> =
    let rec improve (stepsLeft: int) (current: Vector<float>) =
        let residual = missed current
        let step = correction (slopes current) residual

        let isNearer (trial: Vector<float>) =
            let left = missed trial
            left.DotProduct left < Stalled * residual.DotProduct residual

        let trials =
            Seq.init (MaxHalvings + 1) (fun halvings -> current + pown 0.5 halvings * step)

        match Seq.tryFind isNearer trials with
        | Some nearer when stepsLeft > 1 -> improve (stepsLeft - 1) nearer
        | Some nearer -> nearer
        | None -> current

    improve MaxSteps guess

/// At a given position the points' velocities are linear in q', so one step is enough.
let velocity (slopes: Matrix<float>) (wanted: Vector<float>) (guess: Vector<float>) : Vector<float> =
    guess + correction slopes (wanted - slopes * guess)
