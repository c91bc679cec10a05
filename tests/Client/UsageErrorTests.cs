namespace LOpInf.Tests;

public class UsageErrorTests : Workbench
{
    [Theory]
    [InlineData("fti ./swing.csv -o ./x", "no command 'fti'. Did you mean 'fit'?")]
    [InlineData("help analyse", "Did you mean 'analyze'?")]
    [InlineData("predcit --help", "Did you mean 'predict'?")]
    [InlineData("train", "The commands are inspect, ")]
    [InlineData("-v", "Did you mean '--version'?")]
    [InlineData("--json fit", "Name a command first")]
    [InlineData("fit ./swing.csv --rnak 2", "fit has no option --rnak. Did you mean '--rank'?")]
    [InlineData("fit ./swing.csv -o ./x --rnak=2.5", "no option --rnak. Did you mean '--rank'?")]
    [InlineData("fit ./swing.csv -o ./x -rank 2", "no option -rank. Did you mean '--rank'?")]
    [InlineData("fit ./swing.csv -out ./x", "no option -out. Did you mean '--out'?")]
    [InlineData("fit ./swing.csv --output ./x", "Did you mean '--out'?")]
    [InlineData("fit ./swing.csv -o ./x --at q1", "It is an option of predict, response and export.")]
    [InlineData("predict ./model --strat ./swing.csv --duration 1 -o ./x.csv", "Did you mean '--start'?")]
    [InlineData("response ./model -o ./x --measured ./swing.csv --froce 1", "Did you mean '--force'?")]
    [InlineData("silo --clutser redis", "Did you mean '--cluster'?")]
    [InlineData("fit ./swing.csv -o ./x --method lopinf_spml", "Did you mean 'lopinf-spml'?")]
    [InlineData("fit ./swing.csv -o ./x --terms cubik", "Did you mean 'cubic'?")]
    [InlineData("fit ./swing.csv -o ./x --quantity accel", "Did you mean 'acceleration'?")]
    [InlineData("export ./model --to pyhton -o ./x", "Did you mean 'python'?")]
    [InlineData("response ./model -o ./x --at Q1", "Did you mean 'q1'?")]
    [InlineData("simulate membran -o ./x.csv", "Did you mean 'membrane'?")]
    [InlineData("simulate rod --set scael=1 -o ./x.csv", "Did you mean 'scale'?")]
    [InlineData("reproduce bean -o ./x", "Did you mean 'beam'?")]
    public void A_mistyped_word_gets_the_nearest_one(string line, string expected) => AssertOneError(line, expected);

    [Theory]
    [InlineData("fit", "fit needs DATA and --out DIR.")]
    [InlineData("predict ./model -o ./x.csv", "predict needs --duration T.")]
    [InlineData("fit ./swing.csv -o ./x --rank", "--rank needs a value. Give it as --rank N.")]
    [InlineData("fit ./swing.csv --out --rank 2", "--out needs a value before --rank.")]
    [InlineData("fit ./swing.csv -o ./x --rank 1 --rank 2", "--rank is given 2 times")]
    [InlineData("fit ./swing.csv -o ./x --band 1 5", "join the values with commas: --band 1,5")]
    [InlineData("response ./model -o ./x --range 1 5", "'5' is a word too many")]
    public void A_word_too_few_or_too_many_is_named(string line, string expected) => AssertOneError(line, expected);

    [Theory]
    [InlineData("simulate ./model", "lopinf predict ./model --start DATA --duration T --out predicted.csv")]
    [InlineData("simulate ./model/model.npz -o ./x.csv", "lopinf predict ./model/model.npz --start")]
    [InlineData("simulate ./model --duration 1 -o ./x.csv", "lopinf predict ./model --start")]
    [InlineData("fit ./model -o ./x", "this is a model, not a record. Give a recording here.")]
    [InlineData("convert ./model ./x.csv", "lopinf export ./model --to")]
    [InlineData("response ./swing.csv -o ./x", "not a model. Learn a model from it first: lopinf fit ./swing.csv")]
    [InlineData("validate ./swing.csv ./model", "The model comes first: lopinf validate ./model ./swing.csv")]
    [InlineData("predict ./model ./swing.csv", "lopinf predict ./model --start ./swing.csv")]
    [InlineData("fit ./study.toml -o ./x", "lopinf sweep ./study.toml --out DIR")]
    [InlineData("inspect ./study.toml", "lopinf sweep ./study.toml --dry-run")]
    [InlineData("sweep ./swing.csv -o ./x", "this is data, not a study.")]
    [InlineData("./swing.csv", "lopinf inspect ./swing.csv")]
    public void A_file_in_the_wrong_place_gets_the_command_that_takes_it(string line, string expected) =>
        AssertOneError(line, expected);

    [Fact]
    public void A_word_that_is_near_nothing_gets_no_guess() =>
        Assert.Equal(["error: fit has no option --zzz."], LinesOf(Type("fit ./swing.csv -o ./x --zzz").Errors, "error"));

    [Fact]
    public void Negative_numbers_and_data_with_the_ending_of_a_study_are_no_slips()
    {
        File.Copy(In("swing.csv"), In("swing.toml"));
        Assert.Equal(0, Type("convert ./swing.toml ./copy.csv --from -1").Status);
        Assert.Equal(400, ReadRecord(In("copy.csv")).Samples);
    }

    private void AssertOneError(string line, string expected)
    {
        var outcome = Type(line);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.StartsWith("error: ", outcome.Errors);
        Assert.Contains(expected, Assert.Single(LinesOf(outcome.Errors, "error: ")));
    }
}
