namespace LrpEngine.Cluster.Protocol;

/// <summary>What a worker says of itself.</summary>
/// <param name="Gateways">The addresses of all workers in its cluster.</param>
[GenerateSerializer, Alias("lrp.card")]
internal sealed record WorkerCard(string Version, int Threads, int VectorBits, string[] Gateways);
