using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The options of every command that reads data.</summary>
internal sealed class DataArguments(Subcommand command, Terminal terminal)
{
    private readonly TableArguments<DataRequest> table = new(command, DataOptionTable.All);

    public DataOptions Read(ParseResult parsed) => Request(parsed).Options;

    public Quantity? QuantityOf(ParseResult parsed) => Request(parsed).Quantity;

    private DataRequest Request(ParseResult parsed) => table.Read(parsed, new(new DataOptions { Note = terminal.Note }));
}
