using System.Net;
using System.Net.Sockets;
using LOpInf.Mechanics;

namespace LOpInf.Silo;

/// <summary>What a silo of a cluster is started with.</summary>
internal sealed record SiloSettings(ClusterSettings Cluster, SiloEndpoints Endpoints, Resources Resources);

/// <summary>Where a silo listens. A port of zero is any free one.</summary>
internal sealed record SiloEndpoints(IPAddress Address, int Port, int GatewayPort, int HealthPort)
{
    /// <summary>With a free health port in place of a zero.</summary>
    public SiloEndpoints WithHealthPort()
    {
        using var health = Listen("--health-port", HealthPort);
        return this with { HealthPort = PortOf(health) };
    }

    /// <summary>
    /// The same for the other two. Orleans itself would share a port that is taken, and two silos on one port would take
    /// turns in declaring each other dead.
    /// </summary>
    public SiloEndpoints WithSiloPorts()
    {
        using var silo = Listen("--silo-port", Port);
        using var gateway = Listen("--gateway-port", GatewayPort);
        return this with { Port = PortOf(silo), GatewayPort = PortOf(gateway) };
    }

    private static int PortOf(TcpListener listener) => ((IPEndPoint)listener.LocalEndpoint).Port;

    private TcpListener Listen(string option, int port)
    {
        var listener = new TcpListener(Address, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException failure)
        {
            throw new InputException(
                failure.SocketErrorCode == SocketError.AddressNotAvailable
                    ? $"--address is {Address}, but must be an address of this machine."
                    : $"{option} is {port}, but nothing can listen there ({failure.Message}). Choose another, or none."
            );
        }
    }
}
