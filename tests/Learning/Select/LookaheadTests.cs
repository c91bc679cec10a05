using LOpInf.Learning;

namespace LOpInf.Tests;

public class LookaheadTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Fact]
    public void A_spare_thread_begins_a_likely_job_which_is_then_not_done_again()
    {
        var lookahead = new Lookahead(2);
        using var begun = new ManualResetEventSlim();
        var runs = 0;
        var later = new Job("later", work =>
        {
            Interlocked.Increment(ref runs);
            work.AddCholesky(10);
            begun.Set();
            return 2;
        });

        var first = lookahead.Run([new("first", _ => begun.Wait(Patience))], [later]);
        Assert.Equal([(true, 0.0)], first);
        var (result, work) = Assert.Single(lookahead.Run([later], []));
        Assert.Equal(2, result);
        Assert.True(work > 0);
        Assert.Equal(1, runs);
    }

    [Fact]
    public void One_thread_does_only_what_is_needed()
    {
        List<string> done = [];
        Job Named(string name) => new(name, _ => { done.Add(name); return name; });
        Assert.Equal(["a", "b"], new Lookahead(1).Run([Named("a"), Named("b")], [Named("c")]).Select(one => one.Result));
        Assert.Equal(["a", "b"], done);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Only_the_first_needed_job_that_fails_throws(int threads)
    {
        static Job Failing(string name) => new(name, _ => throw new FormatException(name));
        var lookahead = new Lookahead(threads);
        Assert.Equal(1, lookahead.Run([new("sound", _ => 1)], [Failing("needless")])[0].Result);
        Assert.Equal("a", Assert.Throws<FormatException>(() => lookahead.Run([Failing("a"), Failing("b")], [])).Message);
    }
}
