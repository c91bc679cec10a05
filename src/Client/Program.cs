using LOpInf.Client;

return Cli.Run(args, new Terminal(Console.OpenStandardOutput(), Console.Error, !Console.IsErrorRedirected));
