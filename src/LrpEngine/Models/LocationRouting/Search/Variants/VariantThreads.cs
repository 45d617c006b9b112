using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Variants;

/// <summary>A cluster's threads, for a variant of the problem that its workers have. Each unit describes it.</summary>
internal sealed class VariantThreads(IRemoteThreads cluster, byte[] preface) : IRemoteThreads
{
    public int Threads => cluster.Threads;

    /// <summary>Null without a cluster.</summary>
    public static IRemoteThreads? For(LocationRoutingInstance variant, IRemoteThreads? cluster) =>
        cluster is not null && variant.Original is { } original
            ? new VariantThreads(cluster, VariantServer.Preface(VariantCodec.Encode(variant, original)))
            : cluster;

    public TResult? Run<TUnit, TResult>(UnitCodec<TUnit, TResult> codec, TUnit unit, Budget budget)
        where TUnit : ChainUnit
        where TResult : class => cluster.Run(codec.WithPreface(preface), unit, budget);
}
