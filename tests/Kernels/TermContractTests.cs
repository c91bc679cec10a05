namespace LOpInf.Tests;

public class TermContractTests
{
    public static TheoryData<string> Kinds => [.. Samples.Gradients];

    [Theory, MemberData(nameof(Kinds))]
    public void The_force_is_the_gradient_of_the_energy_on_every_back_end(string kind)
    {
        const double nudge = 1e-5,
            differencingError = 1e-7;
        var random = new Random(1);
        var term = Sample(kind, Variable.Position);
        var states = random.Normal(11 * Samples.Size);
        double[] gradients =
        [
            .. states
                .Chunk(Samples.Size)
                .SelectMany(x =>
                    x.Select(
                        (_, i) =>
                        {
                            double EnergyAt(double shift) =>
                                term.Energy([.. x.Select((value, j) => j == i ? value + shift : value)]);
                            return (EnergyAt(nudge) - EnergyAt(-nudge)) / (2 * nudge);
                        }
                    )
                ),
        ];

        foreach (var backend in Backends.Names.Select(Backends.Named))
            Assert.InRange(
                Make.RelativeError(gradients, Forces.Of(Samples.Alone(term), states, new double[states.Length], backend)),
                0,
                differencingError
            );
    }

    [Theory, MemberData(nameof(Kinds))]
    public void The_origin_is_an_equilibrium(string kind)
    {
        var (term, origin) = (Sample(kind, Variable.Position), new double[Samples.Size]);
        Assert.Equal(origin, Forces.Of(Samples.Alone(term), origin, origin));
        Assert.Equal(0, term.Energy(origin), 1e-15);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void A_term_of_the_velocity_ignores_the_position(string kind)
    {
        double[] x = [0.3, -1.2, 0.7],
            other = [5, 6, 7];
        Assert.Equal(
            Forces.Of(Samples.Alone(Sample(kind, Variable.Position)), x, other),
            Forces.Of(Samples.Alone(Sample(kind, Variable.Velocity)), other, x)
        );
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Its_arrays_restore_it_and_an_array_cut_short_is_refused(string kind)
    {
        var term = Sample(kind, Variable.Position);
        double[] x = [0.3, -1.2, 0.7];
        Assert.Equal(term.Energy(x), TermKinds.Restore(term.Name, term.ActsOn, term.Size, term.Arrays)!.Energy(x));
        foreach (var cut in term.Arrays)
        {
            TermArray[] arrays =
            [
                .. term.Arrays.Select(array => array.Name == cut.Name ? array with { Values = array.Values[1..] } : array),
            ];
            Assert.Throws<ArgumentException>(() => TermKinds.Restore(term.Name, term.ActsOn, term.Size, arrays));
        }
    }

    private static Term Sample(string kind, Variable actsOn) => Samples.Term(kind, actsOn, new Random(7));
}
