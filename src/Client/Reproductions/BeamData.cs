using LOpInf.Formats;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>The displacements of the Brake-Reuß beam, from either of the authors' files.</summary>
/// <param name="Rank">For the paper's methods.</param>
/// <param name="About">What the data is, for the report.</param>
internal sealed record BeamData(Record Record, int Rank, string About)
{
    private const string Home = "The authors' files are at github.com/mattiacenedese/BRBtesting.";
    private const string CameraVariable = "deflection_below";

    // The paper's rank for the camera's data.
    private const int CameraRank = 3;

    // The hammer's record is kept from after the blow, in s, and around the first mode, in Hz.
    private const double HammerFrom = 0.2;
    private const double HammerLow = 50;
    private const double HammerHigh = 130;

    private const double MillimetresPerMetre = 1e3;

    public static BeamData Read(string? path, Action<string> note)
    {
        if (path is null)
            throw new InputException(
                $"The beam needs its record. Give ShakerRingdown.mat or HammerImpact.mat with --data. {Home}"
            );

        List<string> names = [];
        var probe = new DataOptions
        {
            Variables = [CameraVariable],
            Found = (name, _) => names.Add(name),
            Channels = ["1"],
        };
        try
        {
            DataReader.Read([path], probe);
        }
        catch (ChoiceException) when (names.Contains("HIdata.acc1"))
        {
            return OfHammer(path, note);
        }
        catch (ChoiceException)
        {
            throw new InputException(
                $"{path}: it has neither SRDdataDIC.deflection_below nor HIdata.acc1. Give ShakerRingdown.mat or HammerImpact.mat. {Home}"
            );
        }
        var hasBothEdges = names.Exists(name => name.EndsWith("deflection_above", StringComparison.Ordinal));
        return OfCamera(path, hasBothEdges, note);
    }

    private static BeamData OfCamera(string path, bool hasBothEdges, Action<string> note)
    {
        var edge = DataReader.Read([path], new() { Variables = [CameraVariable], Note = note })[0];
        Channel[] channels = [.. edge.Channels.Select((channel, i) => new Channel($"point {i + 1}", "mm", channel.Place))];
        var about = hasBothEdges
            ? "The data has the layout of the authors' camera measurement. Its lower edge is used."
            : $"The data is SIMULATED, as far as can be told: it has the lower edge only, like the stand-in for the authors' ShakerRingdown.mat. {Home}";
        return new(new Record(edge.Source, channels, edge.Times, edge.Values), CameraRank, about);
    }

    private static BeamData OfHammer(string path, Action<string> note)
    {
        var options = new DataOptions
        {
            Variables = ["HIdata.acc*"],
            From = HammerFrom,
            Band = [HammerLow, HammerHigh],
            Note = note,
        };
        var accelerations = DataReader.Read([path], options)[0];
        var displacements = accelerations
            .Values.EnumerateRows()
            .Select(row => Filter.integrate(2, Math.Tau * HammerLow, accelerations.Step, (MillimetresPerMetre * row).ToArray()));
        Channel[] channels = [.. accelerations.Channels.Select(channel => new Channel(channel.Name, "mm"))];
        return new(
            new Record(accelerations.Source, channels, accelerations.Times, CreateMatrix.DenseOfRowArrays(displacements)),
            Rank: 1,
            "The data was measured on the paper's beam after a hammer blow (Chen et al. and Jin et al., MSSP 166, 2022), and is not the paper's camera data. Its three "
                + $"accelerations are kept from {HammerLow} to {HammerHigh} Hz, which is one mode, and integrated twice. Energies take the three sensors for the whole beam."
        );
    }
}
