using LOpInf.Learning;
using Complex = System.Numerics.Complex;

namespace LOpInf.Tests;

public class SubspaceTests
{
    private static readonly SubspaceSettings Settings = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_channel_with_gaps_and_an_offset_gives_all_poles(bool isForced)
    {
        var rig = new LabRig { Step = 0.2 };
        var record = isForced ? rig.Shaken(2000, LabRig.Multisine(0, 1)) : rig.Struck(2000, 1, 1, 1);
        record = AutoTests.Noisy(record.WithValues(record.Values + 3), 1e-3);
        int[] kept = [.. Enumerable.Range(0, record.Samples).Where(k => k % 400 < 396)];

        var subspace = new Subspace(LabRig.GridOf(record.Keeping(kept)), Settings);
        Assert.Equal(6, subspace.SignificantStates);
        Assert.Equal(LabRig.Omegas, subspace.Poles(6).Select(pole => pole.Omega), (a, b) => Math.Abs(a - b) < 2e-3);
        Assert.Equal(LabRig.DampingRatios, subspace.Poles(6).Select(pole => pole.DampingRatio), (a, b) => Math.Abs(a - b) < 5e-4);
    }

    [Fact]
    public void A_weak_mode_is_offered_although_a_hardening_one_takes_up_several_poles()
    {
        var record = Make.RecordOf(Make.Times(1500, 0.1), t =>
            [Math.Exp(-0.02 * t) * Math.Cos(2 * t - 8 * Math.Exp(-0.04 * t)) + 0.02 * Math.Cos(7 * t)]
        );
        var sets = PoleSets.Of(new Subspace(LabRig.GridOf(record), Settings), 10, Settings)[2];
        bool HasWeakMode(Pole[] poles) => Math.Abs(poles[1].Omega - 7) < 0.05;
        Assert.Equal([false, true], sets.Select(HasWeakMode));
    }

    [Fact]
    public void Overdamped_unresolved_and_twin_modes_are_dropped_but_close_ones_of_another_shape_or_drive_stay()
    {
        Pole Mode(double omega, double ratio, double second = 1, double drive = 1) =>
            new(Pole.ValueOf(omega, ratio), CreateVector.Dense<Complex>([1, second])) { Participation = [1, drive] };

        Pole[] real = [Mode(2, 0.01), Mode(2.001, 0.02, second: -1), Mode(2.002, 0.02, drive: -1), Mode(2.1, 0.01)];
        Pole[] spurious = [Mode(2.005, 0.03), Mode(5, 0.9), Mode(40, 0.01)];
        Assert.Equal(real, PoleSets.Distinct([.. spurious, .. real], 0.1, Settings));
        Assert.Single(PoleSets.Distinct([Mode(5, 0.9)], 0.1, Settings));
    }
}
