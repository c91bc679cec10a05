namespace LOpInf.Tests;

/// <summary>On q'' + c q' + q = drive · cos(ωt), whose amplitude is drive / |1 − ω² + icω|.</summary>
public class CalibrationTests
{
    private const double Damping = 0.06;

    // Relative. An amplitude is taken from samples of a period, which miss the very peak.
    private const double Tolerance = 5e-4;

    private static readonly Model Linear = Make.ModelOf(Make.Oscillator(1, Damping));
    private static readonly Excitation AtChannel = Calibration.excitation(Linear, null, null, null, shaken: false);

    [Fact]
    public void A_mass_gives_the_gain_of_Newtons_law_and_says_what_it_assumed()
    {
        var scale = Calibration.ofMass(Linear, 4);
        Assert.Equal(0.25, scale.Gain, 1e-12);
        Assert.Contains("4 kg", scale.Explanation);
        Assert.Contains("taken as metres", scale.Explanation);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(1.0)]
    [InlineData(1.3)]
    public void One_steady_point_reveals_the_mass(double omega)
    {
        const double mass = 4;
        const double force = 0.1;
        var scale = Calibration.ofPoint(AtChannel, omega / Math.Tau, Amplitude(force / mass, omega), force);
        Assert.Equal(mass, 1 / scale.Gain, Tolerance * mass);
    }

    [Fact]
    public void Without_phases_the_curve_is_laid_through_the_highest_point()
    {
        double[] omegas = [0.7, 0.9, 1.4];
        double[] amplitudes = [1e-3, Amplitude(0.02, 0.9), 1e-3];
        var measured = new MeasuredResponse("", [.. omegas.Select(omega => omega / Math.Tau)], amplitudes, null);
        Assert.Equal(0.02, Calibration.driveOfMeasured(AtChannel.Response, measured), Tolerance * 0.02);
    }

    [Theory]
    [InlineData(-90, 0.012)]
    [InlineData(-45, 0.012 * 1.41421)]
    public void With_a_phase_the_work_of_the_force_balances_the_damping_whatever_the_frequency(double phase, double drive)
    {
        // drive · sin(phase) = c ω · amplitude, at the model's own ω of 1.
        var measured = new MeasuredResponse("", [1.1 / Math.Tau], [0.2], [phase]);
        Assert.Equal(drive, Calibration.driveOfMeasured(AtChannel.Response, measured), 1e-5);
    }

    [Fact]
    public void The_phase_of_a_velocity_is_a_quarter_turn_ahead()
    {
        var response = Calibration.excitation(Linear.Measuring(Quantity.Velocity), null, null, null, shaken: false).Response;
        var measured = new MeasuredResponse("", [1.1 / Math.Tau], [0.2], [-55]);
        Assert.Equal(0.012 / Math.Cos(double.DegreesToRadians(55)), Calibration.driveOfMeasured(response, measured), 1e-5);
    }

    [Fact]
    public void Without_forces_the_levels_are_relative_and_stay_within_the_training_range()
    {
        var curves = ForcedResponse.curves(AtChannel, null, [], [], [], _ => { });
        Assert.All(curves.Levels.Index(), level => Assert.Equal((level.Index + 1) / 3.0, level.Item.Force, 0.02));
        Assert.InRange(curves.RelativePeak, 0.85, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_wide_range_is_one_curve_with_the_peak_of_every_mode(int mode)
    {
        // Two modes thirty times apart, with damping ratios of 0.2%. The accelerometer shows each at drive / (2 ζ).
        const double drive = 1e-3;
        double[] omegas = [1, 30];
        BandMatrix Diagonal(Func<double, double> entry) => BandMatrix.Dense(2, (i, j) => i == j ? entry(omegas[i]) : 0);

        var dynamics = new Dynamics(Diagonal(_ => 1), Diagonal(omega => 0.004 * omega), Diagonal(omega => omega * omega), []);
        var outputs = new OutputMap(
            [new("a", "", null, Quantity.Acceleration)],
            CreateVector.Dense([0.0]),
            CreateVector.Dense([1.0]),
            CreateMatrix.Dense(1, 2, 1.0)
        );
        var range = new TrainingRange([1, 1 / 900.0], [1, 1 / 30.0], Math.Tau);
        var model = Model.Of(dynamics.WithInputs([1, 1]), Shaker.Inputs, outputs, range, Provenance.Of("test"));
        var response = Calibration.excitation(model, mode, null, null, shaken: false).Response;
        var curve = response.Curve(drive, 0.5 / Math.Tau, 40 / Math.Tau).Single();
        Assert.All(omegas, omega =>
        {
            var near = curve.Where(point => Math.Abs(Math.Tau * point.Frequency / omega - 1) < 0.1);
            Assert.Equal(1, near.Max(point => point.Amplitude) / (drive / 0.004), 0.01);
        });
    }

    [Theory]
    [InlineData(2, null, "--mode is 2, but must be from 1 to 1")]
    [InlineData(1, "tip", "--at: the model has no channel 'tip'")]
    public void A_mode_or_a_channel_that_the_model_lacks_is_refused(int mode, string? driven, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Calibration.excitation(Linear, mode, driven, null, shaken: false)).Message
        );

    private static double Amplitude(double drive, double omega) => drive / double.Hypot(1 - omega * omega, Damping * omega);
}
