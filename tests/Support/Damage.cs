namespace LOpInf.Tests;

internal static class Damage
{
    public const int Trials = 600;

    /// <summary>Cuts and corrupts a file many times, and counts how often it is refused. Any other failure escapes.</summary>
    public static int Refusals(string path, Action read, int trials = Trials)
    {
        var (sound, random, refusals) = (File.ReadAllBytes(path), new Random(0), 0);
        for (var trial = 0; trial < trials; trial++)
        {
            var bytes = trial % 4 == 0 ? sound[..random.Next(sound.Length)] : [.. sound];
            if (trial % 4 > 0) bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(path, bytes);
            try
            {
                read();
            }
            catch (InputException)
            {
                refusals++;
            }
        }
        return refusals;
    }
}
