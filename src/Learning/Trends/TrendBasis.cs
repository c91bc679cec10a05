using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>
/// The polynomials of the parameters by which unknowns may change from record to record: products of Legendre polynomials over
/// the parameters' ranges, without the constant. A setting is one of the distinct combinations of values that were recorded.
/// </summary>
internal sealed class TrendBasis
{
    // For one parameter, two, and so on. A cubic follows any smooth change closely. With more parameters the degree is lower,
    // which keeps the control models under a hundred.
    private static readonly int[] MaxDegrees = [3, 2, 2, 2, 1, 1];

    // Control models bound a polynomial only loosely: a damping of 1, 2 and 8 has a negative one. With twice the degree they
    // bound it closely, which up to so many parameters can afford.
    private const int MaxParametersToElevate = 2;

    // A polynomial is determined where the recorded values differ by this much from any sum of the lower ones. It lies within
    // ±1, so values as close as 20, 20.1 and 60 tell a slope and no curvature.
    private const double MinNovelty = 0.1;

    // For each polynomial, the degree in each parameter.
    private readonly int[][] exponents = [];

    private TrendBasis() { }

    private TrendBasis(ParameterValue[][] settings)
    {
        var count = settings[0].Length;
        var linear = ParameterSpace.Of(settings, [.. settings[0].Select(_ => 1)]);
        exponents = Determined(linear.Parameters, linear.Recorded, MaxDegrees[count - 1]);

        int ControlDegree(int parameter) =>
            exponents.Max(powers => powers[parameter]) is var degree && degree > 1 && count <= MaxParametersToElevate
                ? 2 * degree
                : degree;

        Space = ParameterSpace.Of(settings, [.. Enumerable.Range(0, count).Select(ControlDegree)]);
        AtSettings = [.. Space.Recorded.Select(values => Values(Space.Parameters, exponents, values))];
        AtControls = [.. ControlValues(Space).ToRowArrays()];
    }

    /// <summary>Of records without parameters, which all have one setting.</summary>
    public static TrendBasis None { get; } = new();

    /// <summary>Null without parameters.</summary>
    public ParameterSpace? Space { get; }

    /// <summary>For each setting, the value of each polynomial.</summary>
    public double[][] AtSettings { get; } = [[]];

    /// <summary>For each control model, each polynomial's Bernstein coefficient. The polynomial lies between those.</summary>
    public double[][] AtControls { get; } = [[]];

    public int Settings => AtSettings.Length;

    public int HighestDegree => exponents.Select(powers => powers.Sum()).DefaultIfEmpty().Max();

    /// <summary>The settings, from the one nearest to the middle of the ranges outwards.</summary>
    public int[] FromTheMiddle =>
        [.. Enumerable.Range(0, Settings).OrderBy(setting => Space?.Distance(Space.Recorded[setting], Space.Middle))];

    public static TrendBasis Of(IReadOnlyList<Record> records) =>
        records[0].Parameters is [] ? None : new([.. records.Select(record => record.Parameters)]);

    public int SettingOf(Record record) =>
        Space is null
            ? 0
            : Array.FindIndex(Space.Recorded, values => values.SequenceEqual(record.Parameters.Select(one => one.Value)));

    /// <summary>The places of the polynomials of a total degree.</summary>
    public int[] OfDegree(int degree) => [.. Enumerable.Range(0, exponents.Length).Where(k => exponents[k].Sum() == degree)];

    /// <summary>The highest degree whose polynomials some of the settings all determine. It is zero where no slope is.</summary>
    public int DegreeDeterminedBy(int[] settings)
    {
        bool IsDetermined(int degree)
        {
            var design = Design(settings, degree);
            return design.RowCount >= design.ColumnCount && design.Svd(computeVectors: false).S.Minimum() > MinNovelty;
        }

        return Enumerable.Range(1, HighestDegree).TakeWhile(IsDetermined).Count();
    }

    /// <summary>
    /// For each control model, the weight of each of some settings in it. That makes it the Bernstein coefficient of the
    /// polynomial which fits values at those settings by least squares.
    /// </summary>
    public double[][] ControlWeights(int[] settings, int degree) =>
        (WithConstant(AtControls, degree) * Design(settings, degree).PseudoInverse()).ToRowArrays();

    /// <summary>The same for the values of that polynomial at all settings.</summary>
    public double[][] SmoothingWeights()
    {
        var design = WithConstant(AtSettings, HighestDegree);
        return (design * design.PseudoInverse()).ToRowArrays();
    }

    /// <summary>By rising degree, each polynomial that the recorded values can tell from the earlier ones.</summary>
    private static int[][] Determined(Parameter[] parameters, double[][] recorded, int maxDegree)
    {
        List<int[]> chosen = [];
        List<Vector<double>> directions = [CreateVector.Dense(recorded.Length, 1.0).Normalize(2)];
        var all = Monomials.OfDegrees(parameters.Length, 1, maxDegree);
        foreach (var powers in Monomials.Exponents(parameters.Length, all).Chunk(parameters.Length))
        {
            var column = CreateVector.Dense([.. recorded.Select(values => Values(parameters, [powers], values)[0])]);
            var novel = directions.Aggregate(column, (left, direction) => left - left.DotProduct(direction) * direction);
            if (powers.Sum() > 1 && novel.L2Norm() < MinNovelty)
                continue;
            chosen.Add(powers);
            directions.Add(novel.Normalize(2));
        }
        return [.. chosen];
    }

    private static double[] Values(Parameter[] parameters, int[][] exponents, double[] values)
    {
        double[] centred = [.. parameters.Zip(values, (parameter, value) => 2 * parameter.Part(value) - 1)];
        return [.. exponents.Select(powers => powers.Zip(centred, Legendre).Aggregate((a, b) => a * b))];
    }

    /// <summary>By Bonnet's recursion.</summary>
    private static double Legendre(int degree, double x) =>
        degree switch
        {
            0 => 1,
            1 => x,
            _ => ((2 * degree - 1) * x * Legendre(degree - 1, x) - (degree - 1) * Legendre(degree - 2, x)) / degree,
        };

    /// <summary>Controls × polynomials, by interpolation at an even grid of as many points as there are controls.</summary>
    private Matrix<double> ControlValues(ParameterSpace space)
    {
        IEnumerable<double[]> points = [[]];
        foreach (var (parameter, degree) in space.Parameters.Zip(space.Degrees))
        {
            var along = MathNet.Numerics.Generate.LinearSpaced(degree + 1, parameter.Lowest, parameter.Highest);
            points = [.. points.SelectMany(before => along.Select(value => (double[])[.. before, value]))];
        }
        var values = CreateMatrix.DenseOfRowArrays(points.Select(point => Values(space.Parameters, exponents, point)));
        return CreateMatrix.DenseOfRowArrays(points.Select(space.Weights)).Solve(values);
    }

    private Matrix<double> Design(int[] settings, int degree) => WithConstant(settings.Select(k => AtSettings[k]), degree);

    private Matrix<double> WithConstant(IEnumerable<double[]> rows, int degree) =>
        CreateMatrix.DenseOfRows(rows.Select(row => row.Where((_, k) => exponents[k].Sum() <= degree).Prepend(1)));
}
