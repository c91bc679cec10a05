using System.Text.Json.Nodes;
using LOpInf.Grains;
using LOpInf.Studies;

namespace LOpInf.Tests;

public class StudyTests : Scratch
{
    private const string Rod = "[data]\nsystem = 'rod'\n";

    [Theory]
    [InlineData(Rod + "[fit]\nrnak = 4", "line 4: 'rnak' is unknown in [fit]. Did you mean 'rank'?")]
    [InlineData(Rod + "[evalute.grid]\nnu1 = [1]", "line 3: 'evalute' is unknown as a table. Did you mean 'evaluate'?")]
    [InlineData(Rod + "[fit.gird]\nrank = [1]", "Did you mean 'grid'?")]
    [InlineData(Rod + "[evaluate.grid]\nmu1 = [1]", "line 4: 'mu1' is unknown in [evaluate]. Did you mean 'nu1'?")]
    [InlineData("nmae = 'a'\n" + Rod, "line 1: 'nmae' is unknown above the tables. Did you mean 'name'?")]
    [InlineData("[data]\nsytem = 'rod'", "line 2: 'sytem' is unknown in [data]. Did you mean 'system'?")]
    [InlineData("[data]\nsystem = 'rood'", "Did you mean 'rod'?")]
    [InlineData("[data]\nfiles = ['none.csv']", "line 2: there is no file 'none.csv'")]
    [InlineData("name = 'a'", "names no data")]
    [InlineData(Rod + "[fit]\nrank = [4, 6]", "move it to [fit.grid]")]
    [InlineData(Rod + "[fit]\nseed = 1\n[fit.grid]\nrank = [4, 0]", "line 6: --rank is 0, but must be from 1")]
    [InlineData(Rod + "[fit]\nseed = 1\nhidden = [8, 2.5]", "line 5: --hidden is '2.5', but must be a whole number")]
    [InlineData(Rod + "[fit]\nsamples = 'up'", "line 4: --samples is 'up', but must be one of rows|columns")]
    [InlineData(Rod + "[fit]\nseed = 1\nband = [9, 3]", "line 5: --band is 9,3, but must be two frequencies")]
    [InlineData(Rod + "[fit]\nchannels = ''", "line 4: --channels is empty")]
    [InlineData(Rod + "[fit.grid]\nrank = []", "line 4: rank is an axis")]
    [InlineData(Rod + "[fit.grid]\nrank = [2, 2]", "more than once")]
    [InlineData(Rod + "[fit]\nrank = 1\n[fit.grid]\nrank = [2]", "line 6: rank is also set at")]
    [InlineData(Rod + "[evaluate.grid]\nmasses = [64, 10]", "line 4: The rod has 10 masses")]
    [InlineData(Rod + "dt = -1", "line 3: dt is '-1', but must be above zero")]
    [InlineData(Rod + "[evaluate.sample]\nnu1 = [0, 1]", "needs a count")]
    [InlineData(Rod + "[fit\n", "line 3: this is not valid TOML")]
    [InlineData(
        Rod + "[evaluate.sample]\ncount = 2000000000\ndesign = 'latin-hypercube'\nnu1 = [0, 1]",
        "over the limit of 1,000,000"
    )]
    public void A_faulty_study_is_refused_before_anything_is_written(string text, string message)
    {
        var outcome = Lopinf("sweep", Save("study.toml", text), "--out", In("out"));
        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
        Assert.False(Directory.Exists(In("out")));
    }

    [Fact]
    public void Points_come_in_the_order_of_the_file_and_cases_inherit_the_data()
    {
        var study = Read(
            Rod
                + "cubic = 5\n[data.grid]\nscale = [1, 2]\nmass = [3]\n[fit.grid]\nrank = [4, 6]\n[evaluate.grid]\nscale = [7, 8]\nnu1 = [0.5]"
        );
        Assert.Equal(["data.scale", "mass", "rank", "evaluate.scale", "nu1"], [.. study.ModelAxes, .. study.CaseAxes]);
        Assert.Equal(
            ["1 3 4", "1 3 6", "2 3 4", "2 3 6"],
            Enumerable.Range(0, 4).Select(k => string.Join(' ', study.Model(k).Cells))
        );
        Assert.Equal(
            new Dictionary<string, double>
            {
                ["cubic"] = 5,
                ["mass"] = 3,
                ["scale"] = 8,
                ["nu1"] = 0.5,
            },
            study.CasesOf(3).Last().Settings.ToDictionary()
        );
    }

    [Theory]
    [InlineData("latin-hypercube")]
    [InlineData("sobol")]
    public void A_sample_has_one_point_in_each_slice_of_each_range(string design)
    {
        Point[] Cases(int seed) =>
            [
                .. Read(
                        Rod
                            + $"[evaluate.sample]\ndesign = '{design}'\ncount = 64\nseed = {seed}\nnu1 = [1, 65]\nmasses = [100, 163]\nmass = [1, 256]\nlogarithmic = ['mass']"
                    )
                    .CasesOf(0),
            ];

        var (cases, slices) = (Cases(3), Enumerable.Range(0, 64));
        Assert.Equal(slices, cases.Select(point => (int)point.Settings["nu1"] - 1).Order());
        Assert.Equal(slices, cases.Select(point => (int)point.Settings["masses"] - 100).Order());
        Assert.Equal(slices, cases.Select(point => (int)(8 * Math.Log2(point.Settings["mass"]))).Order());
        Assert.Equal(cases[5].Cells, Cases(3)[5].Cells);
        Assert.NotEqual(cases[5].Cells, Cases(4)[5].Cells);
    }

    [SkippableFact]
    public void The_Sobol_points_are_those_of_SciPy_but_for_their_shift()
    {
        var printed = NumPy(
            "from scipy.stats import qmc\nprint(*(qmc.Sobol(16, scramble=False).random(256) * 2**30).astype(int).ravel())"
        );
        int[] Digits(int point) => [.. Sampling.sobol(0, 16).Invoke(point).Select(x => (int)(x * (1 << 30)))];
        Assert.Equal(
            printed.Split(' ').Select(int.Parse),
            Enumerable.Range(0, 256).SelectMany(point => Digits(point).Zip(Digits(0), (x, shift) => x ^ shift))
        );
    }

    [Theory]
    [InlineData("rod-27.toml", 108)]
    [InlineData("strip-files.toml", 24)]
    [InlineData("rod-10000.toml", 10_000)]
    public void The_examples_pass_a_dry_run(string name, int rows) =>
        Assert.Equal(
            rows,
            (int)JsonNode.Parse(Succeed("sweep", Path.Combine(Repository, "examples", name), "--dry-run", "--json"))!["rows"]!
        );

    [Fact]
    public void The_best_model_is_chosen_by_its_error_beyond_the_noise_and_a_failure_counts_against_its_group()
    {
        static ModelScore Of(string rank, string seed, double validation, double beyondNoise, double error) =>
            new([rank, seed], validation, beyondNoise, Spread.Of([error]));
        ModelScore[] models =
        [
            Of("4", "0", 0.99, 0.3, 0.01),
            Of("4", "1", 1.02, 0, 0.03),
            Of("6", "0", 1.01, 0, double.PositiveInfinity),
            Of("6", "1", 0.4, 0.4, 0.5),
        ];
        Assert.Equal(2, Aggregates.best(models));
        Assert.Equal(
            [0.02, double.PositiveInfinity],
            Aggregates.overSeeds(["rank", "seed"], models).Select(group => group.Error.Median)
        );
    }

    private Study Read(string text) => new StudyReader(Folder, _ => { }).Parse("study.toml", text);
}
