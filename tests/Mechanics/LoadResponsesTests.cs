namespace LOpInf.Tests;

public class LoadResponsesTests
{
    private static readonly Model Spring = Make.ModelOf(Make.Oscillator(stiffness: 4), Math.PI);

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.4)]
    [InlineData(1.2)]
    public void A_short_pulse_leaves_an_oscillator_the_amplitude_of_the_shock_spectrum(double width)
    {
        var ratio = Math.PI / (2 * width);
        var expected = 3 / (0.5 * 4) * 2 * ratio * Math.Cos(Math.PI / (2 * ratio)) / (ratio * ratio - 1);
        var response = Respond(Spring, CaseOf(Waveform.NewHalfSine(width), amplitude: 3, mass: 0.5))[0];
        Assert.Equal(1, response.Peak / expected, 2e-3);
        Assert.Equal(response.Peak, response.RangeRatio, 1e-12);
    }

    [Fact]
    public void A_sine_from_rest_gives_the_beats_of_the_closed_form()
    {
        // The method is of second order in amplitude: (ωh)²/12.
        const double tolerance = 0.04 * 0.04 / 12;
        static double Motion(double t) => (Math.Sin(1.5 * t) - 1.5 / 2 * Math.Sin(2 * t)) / (4 - 1.5 * 1.5);
        double[] exact = [.. Make.Times(1001, 0.02).Select(Motion)];
        var load = CaseOf(Waveform.NewSine(1.5 / (2 * Math.PI)));
        var response = Respond(Spring, load)[0];
        Assert.Equal(exact.Max(Math.Abs), response.Peak, tolerance);
        Assert.Equal(Math.Sqrt(exact.Average(x => x * x)), response.Rms, tolerance);

        var thinned = LoadResponses.motions(Spring, [load], 100)[0].Response.Points;
        Assert.InRange(thinned.Length, 80, 100);
        Assert.All(thinned, point => Assert.Equal(exact[point.Item1], point.Item2, tolerance));
        Assert.Equal(response.Peak, thinned.Max(point => Math.Abs(point.Item2)), 1e-12);
    }

    [Fact]
    public void A_random_load_has_its_amplitude_as_its_RMS_and_differs_from_seed_to_seed()
    {
        static double[] Samples(int seed)
        {
            var samples = new double[4000];
            Waveforms.signal(Waveform.NewNoise(2, 9, seed), 20, 1).Sample(0, 0.005, 0, 0, samples);
            return samples;
        }

        Assert.Equal(1, Math.Sqrt(Samples(1).Average(x => x * x)), 1e-3);
        Assert.InRange(Samples(1).Zip(Samples(2), (a, b) => a * b).Average(), -0.2, 0.2);
    }

    [Fact]
    public void A_response_is_the_same_to_the_bit_alone_and_among_other_loads_and_masses()
    {
        var model = LoadSweeping.Duffing(8, 3);
        LoadCase[] loads =
        [
            .. Enumerable.Range(0, 70).Select(k => CaseOf(Waveform.NewSine(0.3 + 0.01 * k), amplitude: 5)),
            .. Enumerable.Range(1, 5).Select(k => CaseOf(Waveform.NewNoise(0, 2, k), mass: k)),
        ];
        var together = Respond(model, loads);
        Assert.All([0, 33, 69, 70, 74], k => Assert.Equal(Respond(model, loads[k])[0].Rms, together[k].Rms));
    }

    [Fact]
    public void A_load_drives_the_input_that_it_names_and_no_other()
    {
        var dynamics = Make.Oscillator(stiffness: 4).WithInputs([7, 1, 5]);
        Channel[] inputs = [new("a", ""), new("q1", ""), new("c", "")];
        var model = Model.Of(dynamics, inputs, Spring.Outputs, Spring.Range, Spring.Provenance);
        var load = CaseOf(Waveform.NewSweep(0.1, 0.5));
        Assert.Equal(Respond(Spring, load)[0].Peak, Respond(model, load)[0].Peak, 1e-10);
    }

    [Fact]
    public void Columns_of_any_length_are_combined_to_the_bits_of_a_plain_loop()
    {
        var random = new Random(1);
        for (var length = 1; length <= 75; length++)
        {
            var (columns, factors, sum) = (random.Normal(3 * length), random.Normal(3), random.Normal(length));
            double[] expected = [.. sum.Select((start, i) => Enumerable.Range(0, 3).Aggregate(start, (s, j) => s + Term(i, j)))];
            double Term(int i, int j) => factors[j] * columns[j * length + i];
            Columns.Combine(columns, factors, sum);
            Assert.Equal(expected, sum);
        }
    }

    private static LoadCase CaseOf(Waveform waveform, double amplitude = 1, double mass = 1) =>
        new(waveform, amplitude, "q1", mass, [0], 20, 0.02, []);

    private static LoadResponse[] Respond(Model model, params LoadCase[] loads) =>
        LoadResponses.run(model, loads, Integration.quietly);
}
