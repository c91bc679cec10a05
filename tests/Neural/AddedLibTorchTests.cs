using LOpInf.Neural;

namespace LOpInf.Tests;

/// <summary>Runs a copy of the program that has TorchSharp's library but no libtorch, as an archive or a wheel does.</summary>
public class AddedLibTorchTests : Scratch
{
    private const string NativeFolder = "runtimes/linux-x64/native";

    private static readonly string Libraries = Path.Combine(AppContext.BaseDirectory, NativeFolder);

    [SkippableTheory]
    [InlineData("lib")]
    [InlineData(NativeFolder)]
    public void It_trains_the_same_network_as_an_installed_one(string layout)
    {
        Install();
        Directory.CreateDirectory(Path.GetDirectoryName(In($"added/{layout}")));
        Directory.CreateSymbolicLink(In($"added/{layout}"), Libraries);
        var outcome = Fit("added");
        Assert.True(outcome.Status == 0, outcome.Errors);
        Succeed("fit", In("decay.csv"), "--method", "pod-spml", "--epochs", 2, "--out", In("expected"));
        Assert.Equal(File.ReadAllBytes(In("expected/model.npz")), File.ReadAllBytes(In("fit/model.npz")));
    }

    [SkippableFact]
    public void Without_one_the_error_says_how_to_add_it()
    {
        Install();
        AssertRefused("", "install PyTorch 2.10 or unzip its libtorch, and set LOPINF_LIBTORCH to that folder");
    }

    [SkippableFact]
    public void A_wrong_folder_is_told_from_a_damaged_library()
    {
        Install();
        AssertRefused(Folder, $"LOPINF_LIBTORCH names {Folder}, which has no libtorch_cpu.so");
        AssertRefused(Folder, $"{Save("libtorch_cpu.so", "damaged")} does not load");
    }

    [SkippableTheory]
    [InlineData("unsigned long aoti_torch_abi_version(void) { return 0x020b01UL << 40; }", "is of version 2.11")]
    [InlineData("int other;", "is too old")]
    public void Another_version_is_refused(string source, string words)
    {
        Install();
        Skip.If(!Programs("gcc").Any(), "gcc is not installed.");
        Assert.Equal(0, Execute("gcc", "-shared", "-fPIC", "-o", "libtorch_cpu.so", Save("mock.c", source)).Status);
        AssertRefused(Folder, words);
    }

    [SkippableFact]
    public void An_installation_with_its_own_ignores_the_variable()
    {
        Install(withLibTorch: true);
        var outcome = Fit("nowhere");
        Assert.True(outcome.Status == 0, outcome.Errors);
    }

    private void Install(bool withLibTorch = false)
    {
        Skip.IfNot(OperatingSystem.IsLinux() && LibTorch.SupportsPlatform, "It names the files of libtorch for Linux.");
        ProgramCopy.In(In("program"), withLibTorch);
        File.Copy(Path.Combine(Libraries, TorchFiles.Bridge), In($"program/{TorchFiles.Bridge}"));
        Save("decay.csv", Make.RecordOf(Make.Times(400, 0.05), t => [Math.Exp(-0.05 * t) * Math.Cos(2 * t)]));
    }

    private void AssertRefused(string folder, string words)
    {
        var outcome = Fit(folder);
        Assert.Equal(1, outcome.Status);
        Assert.Contains(words, outcome.Errors);
    }

    private Outcome Fit(string folder)
    {
        string[] fit = ["fit", "decay.csv", "--method", "pod-spml", "--epochs", "2", "--out", "fit"];
        return Execute("env", [$"{AddedLibTorch.Variable}={folder}", In("program/lopinf"), .. fit]);
    }
}
