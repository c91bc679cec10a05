using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>
/// Finds poles by Verhaegen's ordinary MOESP. Once the inputs are regressed out of windows of the outputs, what is left is
/// free motion, which spans the observability matrix. Shifting that by one node gives the matrix of one step.
/// </summary>
internal sealed class Subspace
{
    private readonly Grid grid;
    private readonly SubspaceSettings settings;
    private readonly double[] eigenvalues;

    // Values of a window × states, the strongest first.
    private readonly MatrixView observability;

    public Subspace(Grid grid, SubspaceSettings settings)
    {
        this.grid = grid;
        this.settings = settings;
        var windows = HankelWindows.Of(grid, settings);
        var svd = Svd.Of(FreeMotionGram(windows));
        eigenvalues = svd.Values;
        observability = svd.LeftVectors;

        // The shift must leave as many equations as there are states.
        var determined = Math.Min(eigenvalues.Length - grid.Coordinates, windows.Count);
        var median = eigenvalues[Math.Min(eigenvalues.Length, windows.Count) / 2];
        var significant = Math.Max(settings.SignificantEigenvalue * median, settings.NegligibleEigenvalue * eigenvalues[0]);
        MaxStates = Math.Min(determined, eigenvalues.Count(value => value > settings.RoundingEigenvalue * eigenvalues[0]));
        SignificantStates = Math.Min(MaxStates, eigenvalues.Count(value => value > significant));
    }

    /// <summary>How many stand out from the noise. A mode has two.</summary>
    public int SignificantStates { get; }

    /// <summary>How many the windows can tell at all.</summary>
    public int MaxStates { get; }

    /// <summary>The fewest states that leave out less than a part of the free motion, noise aside.</summary>
    public int StatesLeavingOut(double part)
    {
        var significant = eigenvalues[..SignificantStates];
        var allowed = part * part * significant.Sum();
        return Enumerable.Range(0, SignificantStates + 1).First(states => significant.Skip(states).Sum() <= allowed);
    }

    /// <summary>The poles that swing, of the model with so many states, by rising frequency.</summary>
    public Pole[] Poles(int states)
    {
        var width = grid.Coordinates;
        var basis = observability.ColumnRange(0, states).ToMatrix();
        var earlier = basis.SubMatrix(0, basis.RowCount - width, 0, states);
        var later = basis.SubMatrix(width, basis.RowCount - width, 0, states);
        var oneStep = earlier.QR().Solve(later);
        if (!oneStep.ForAll(double.IsFinite))
            return [];

        // The vector of a complex pair comes as its real and then its imaginary part.
        var eigen = oneStep.Evd(Symmetricity.Asymmetric);
        var shapes = basis.SubMatrix(0, width, 0, states) * eigen.EigenVectors;
        Pole PoleAt(int k) =>
            new(
                Complex.Log(eigen.EigenValues[k]) / grid.Step,
                CreateVector.Dense(width, i => new Complex(shapes[i, k], shapes[i, k + 1]))
            );

        var poles = Enumerable.Range(0, states - 1).Where(k => eigen.EigenValues[k].Imaginary > 0).Select(PoleAt);
        return [.. poles.Where(Swings).OrderBy(pole => pole.Omega)];
    }

    private bool Swings(Pole pole) =>
        Math.Abs(pole.DampingRatio) < settings.MaxDampingRatio && pole.Omega * grid.Duration > 2 * Math.PI * settings.MinCycles;

    /// <summary>Of the outputs, less what the inputs and a constant explain: a Schur complement.</summary>
    private MatrixView FreeMotionGram(HankelWindows windows)
    {
        var known = windows.Regressors;
        var outputs = windows.Gram.Rows - known;
        var free = windows.Gram.Block(known, outputs, known, outputs).Copy();
        var cross = windows.Gram.Block(0, known, known, outputs);
        if (Cholesky.Of(windows.Gram.Block(0, known, 0, known), settings.InputRegularisation * windows.Count) is { } factor)
            free.AddProduct(-1, cross.Transposed, factor.Solve(cross));
        return free;
    }
}
