using System.Net;
using System.Net.Sockets;
using LOpInf.Mechanics;

namespace LOpInf.Silo;

/// <summary>What a silo of a cluster is started with.</summary>
internal sealed record SiloSettings(ClusterSettings Cluster, SiloEndpoints Endpoints, Resources Resources);

/// <summary>Where a silo listens. A port of zero is any free one.</summary>
internal sealed record SiloEndpoints(IPAddress Address, int Port, int GatewayPort, int HealthPort)
{
    /// <summary>With free ports in place of the zeros.</summary>
    public SiloEndpoints Resolved()
    {
        try
        {
            var free = Hosting.FreePorts(Address, 3);
            int Or(int port, int place) => port > 0 ? port : free[place];
            return new(Address, Or(Port, 0), Or(GatewayPort, 1), Or(HealthPort, 2));
        }
        catch (SocketException)
        {
            throw new InputException($"--address is {Address}, but must be an address of this machine.");
        }
    }
}
