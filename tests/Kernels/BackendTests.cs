using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;

namespace LOpInf.Tests;

public class BackendTests
{
    private static readonly Stepping Plain = new(0.05, 3, Stepping.FoxGoodwin) { Resolution = 0.4, Halvings = 3 };

    private readonly CompiledSystem system = new(Samples.Guarded(new Random(3)));
    private readonly Case[] starts =
    [
        .. Enumerable.Range(0, 19).Select(k => Make.Case(new Random(k).Normal(3, 0.1 * k), [0.1, 0, 0], 100 + k)),
    ];

    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 4)]
    [InlineData(1, 8)]
    [InlineData(1, 16)]
    [InlineData(3, null)]
    public void Every_width_and_thread_count_gives_the_same_bits(int threads, int? width) =>
        Assert.Equal(Motion(new SimdBackend(1, 1)), Motion(new SimdBackend(threads, width)));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(10)]
    public void The_kernels_of_each_size_give_the_bits_of_the_general_ones_and_follow_the_equations(int size)
    {
        var random = new Random(size);
        var factors = Learning.Monomials.OfDegrees(size, 2, 4);
        var exponents = Learning.Monomials.Exponents(size, factors);
        var potential = new Polynomial(Variable.Position, size, exponents, random.Normal(factors.Length, 0.02));
        var mass = random.PositiveDefinite(size);
        var stiffness = Operators.toBand(random.PositiveDefinite(size));
        var dynamics = new Dynamics(Operators.toBand(mass), BandMatrix.Diagonal(size, 0), stiffness, [potential]);
        var start = Make.Case(random.Normal(size, 0.2), random.Normal(size, 0.2), 40);
        Trajectory Run(int width, params Case[] cases) =>
            Newmark.Integrate(new(dynamics), cases, Plain with { Substeps = 30, Backend = new SimdBackend(1, width) })[0];

        // Cases with coefficients of their own take the general kernels.
        var lone = Run(1, start);
        Assert.Equal(lone.Positions, Run(8, start).Positions);
        Assert.Equal(lone.Positions, Run(4, start, start.With(dynamics with { })).Positions);

        var energies = Enumerable.Range(0, start.Rows).Select(row => dynamics.Energy(lone.StateAt(row, dynamics)));
        Assert.All(energies, energy => Assert.Equal(1, energy / dynamics.Energy(start.Start), 1e-5));
    }

    [Fact]
    public void The_device_agrees_with_the_CPU_on_every_kind_of_term_and_passes_its_check()
    {
        var supervised = new SupervisedBackend(Backends.Named("ILGPU"), Assert.Fail);
        Assert.InRange(Make.RelativeError(Motion(Backend.OneCore), Motion(supervised)), 0, 1e-9);
    }

    [Theory]
    [InlineData(1e-14, 0)]
    [InlineData(1e-4, 1)]
    public void A_device_may_differ_by_rounding_and_beyond_that_the_CPU_takes_over_for_good(double slip, int faults)
    {
        List<string> causes = [];
        var supervised = new SupervisedBackend(new Slipping(slip), causes.Add);
        for (var round = 0; round < 2; round++)
            Assert.InRange(Make.RelativeError(Motion(Backend.OneCore), Motion(supervised)), 0, 1e-9);
        Assert.Equal(faults, causes.Count);
    }

    [Fact]
    public void The_kernel_compiles_to_PTX_that_needs_nothing_from_outside()
    {
        using var context = DeviceBackend.NewContext(_ => { });
        using var compiler = new PTXBackend(context, CudaArchitecture.SM_70, CudaInstructionSet.ISA_70, null);
        var entry = EntryPointDescription.FromImplicitlyGroupedKernel(
            typeof(DeviceBackend).GetMethod(nameof(DeviceBackend.Kernel))!
        );
        var ptx = ((PTXCompiledKernel)compiler.Compile(entry, default)).PTXAssembly;
        Assert.Contains("sqrt.rn.f64", ptx);
        Assert.DoesNotContain(".extern", ptx);
    }

    [Fact]
    public void The_time_loop_allocates_nothing()
    {
        long Allocated(int rows)
        {
            var outputs = Make.ModelOf(system.Dynamics).Outputs;
            var recorder = new Discrepancies([new Reference(outputs, new double[3 * rows], [], 0)]);
            var before = GC.GetAllocatedBytesForCurrentThread();
            Newmark.Integrate(system, [starts[1] with { Rows = rows }], Plain, recorder);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A collection that another test sets off adds the thread's unused buffer to its count, so the least of three counts.
        long Least(int rows) => Enumerable.Range(0, 3).Min(_ => Allocated(rows));
        Assert.InRange(Least(20_000), 0, Least(10) + 200);
    }

    [Fact]
    public void Exp_and_log_are_right_to_a_few_last_bits()
    {
        var random = new Random(0);
        for (var k = 0; k < 20_000; k++)
        {
            var x = (2 * random.NextDouble() - 1) * (k % 2 == 0 ? 690 : 1);
            Assert.Equal(1, Elementary<Lane64>.Exp(x).Value / Math.Exp(x), 1e-15);
            Assert.Equal(1, Elementary<Lane64>.Log(Math.Exp(x)).Value / Math.Log(Math.Exp(x)), 1e-15);
        }
    }

    private double[] Motion(Backend backend) =>
        [
            .. Newmark
                .Integrate(system, starts, Plain with { Backend = backend })
                .SelectMany(run => run.Positions.Concat(run.Accelerations)),
        ];

    /// <summary>Gets all that is written to it wrong by a small part.</summary>
    private sealed class Slipping(double slip) : Backend
    {
        public override int LanesFor(int trajectories, in Layout at, int extraSlots) => 16;

        public override IBatch Open(CompiledSystem system, int extraSlots, int lanes) =>
            new Batch(OneCore.Open(system, extraSlots, lanes), slip);

        private sealed class Batch(IBatch inner, double slip) : IBatch
        {
            public int StepsPerLaunch => inner.StepsPerLaunch;

            public void Write(int slot, int lane, ReadOnlySpan<double> values) =>
                inner.Write(slot, lane, [.. values.ToArray().Select(value => value * (1 + slip))]);

            public void Launch(in Order order) => inner.Launch(order);

            public void Read(int slot, int lane, Span<double> values) => inner.Read(slot, lane, values);

            public void Dispose() => inner.Dispose();
        }
    }
}
