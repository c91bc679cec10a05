namespace LOpInf.Tests;

public class ClusterSettingsTests
{
    [Fact]
    public void Off_loopback_plain_connections_need_the_operator_to_opt_out()
    {
        var plain = new Silo.ClusterSettings(
            Silo.Redis.Parse("rediss://me:s%40cret@redis.invalid", null),
            "test",
            null,
            null,
            false,
            TimeSpan.Zero
        );
        Assert.Equal(
            ("redis.invalid:6380", "s@cret", false),
            ($"{plain.Redis}", plain.Redis.Options.Password, plain.Redis.IsOnLoopback)
        );
        Assert.Contains(
            "--insecure-no-tls",
            Assert.Throws<InputException>(() => plain.RequireProtection(onLoopback: false, "It")).Message
        );
        (plain with { Insecure = true }).RequireProtection(onLoopback: false, "It");
    }
}
