using LOpInf.Client;

namespace LOpInf.Tests;

public class ProgressTests
{
    [Fact]
    public void Steady_work_is_told_the_time_that_it_has_left()
    {
        var forecast = new Forecast();
        for (var second = 1; second < 100; second++)
            Assert.Equal(100 - second, forecast.Left(second, second / 100.0)!.Value, 1e-9);
    }

    [Theory]
    [InlineData(0.44)]
    [InlineData(0.99)]
    public void Work_that_stalls_loses_its_forecast_before_that_has_run_out(double stalled)
    {
        var forecast = new Forecast();
        var stop = (int)(400 * stalled);
        var left = Enumerable.Range(1, 2000).Select(second => forecast.Left(second, Math.Min(second, stop) / 400.0)).ToArray();
        Assert.NotNull(left[stop - 1]);
        Assert.All(left[400..], later => Assert.Null(later));
    }

    [Fact]
    public void A_stage_without_a_known_end_shows_what_it_has_done_and_no_forecast_until_it_is_ended()
    {
        var screen = new Screen();
        var status = new StatusLine(screen, interactive: true);
        status.Show("Searching", null, "7 candidates fitted");
        Assert.True(screen.Drawn.Wait(TimeSpan.FromSeconds(60)));
        status.End();
        Assert.Matches(@"^(\rSearching: 7 candidates fitted, 0:\d\d so far)+\r +\r$", screen.ToString());
    }

    private sealed class Screen : StringWriter
    {
        public ManualResetEventSlim Drawn { get; } = new();

        public override void Write(string? value)
        {
            base.Write(value);
            Drawn.Set();
        }
    }
}
