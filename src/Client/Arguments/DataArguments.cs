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
}
