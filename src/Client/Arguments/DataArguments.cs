using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The options of every command that reads data.</summary>
internal sealed class DataArguments(Subcommand command, Terminal terminal)
{
    private readonly TableArguments<DataOptions> table = new(command, DataOptionTable.All);

    public DataOptions Read(ParseResult parsed) => table.Read(parsed, new DataOptions { Note = terminal.Note });

    public Quantity? QuantityOf(ParseResult parsed) => Read(parsed).Quantity;

    public UserCuts CutsOf(ParseResult parsed) => Read(parsed).Cuts;

    /// <summary>Says which channels are not taken as displacements, unless the user has.</summary>
    public void NoteQuantities(ParseResult parsed, Channel[] channels)
    {
        if (QuantityOf(parsed) is not null)
            return;
        var kinds = channels.Where(channel => channel.Quantity != Quantity.Displacement).GroupBy(channel => channel.Quantity);
        foreach (var kind in kinds)
            terminal.Note($"Taken as {Json.Word(kind.Key)}: {Selection.List([.. kind])}. --quantity overrules that.");
    }
}
