using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Cluster.Protocol;

internal enum UnitKind : byte
{
    Routes,
    Periods,
    Refills,
    Supply,
}

/// <summary>One problem's units and their results, as bytes.</summary>
internal abstract class UnitCodec
{
    public static UnitCodec For(object runner) =>
        runner switch
        {
            RouteRunner routes => new RouteCodec(routes),
            PeriodRunner periods => new PeriodCodec(periods),
            RefillRunner refills => new RefillCodec(refills),
            _ => new SupplyCodec((SupplyRunner)runner),
        };

    public static UnitKind KindOf(byte[] unit) => new WireReader(unit).Get<UnitKind>();

    /// <summary>On a worker: runs a unit, and returns its result.</summary>
    public abstract byte[] Serve(int thread, byte[] unit, Budget budget);

    /// <summary>Each once, in ascending order.</summary>
    protected static int[] Members(IEnumerable<int[]> lists)
    {
        List<int> all = [];
        foreach (int[] list in lists)
            all.AddRange(list);
        all.Sort();
        for (int i = 1; i < all.Count; i++)
            WireReader.Require(all[i] != all[i - 1], "a customer is there twice");
        return [.. all];
    }
}

/// <summary>Costs do not travel where the other end can work them out, so neither end need believe them.</summary>
internal abstract class UnitCodec<TUnit, TResult>(UnitRunner<TUnit, TResult> runner, UnitKind kind) : UnitCodec
    where TUnit : ChainUnit
    where TResult : class
{
    public byte[] Encode(TUnit unit)
    {
        var wire = new WireWriter()
            .Put(kind)
            .Put(unit.Cooling)
            .Put(unit.Effort)
            .Put(unit.Seed)
            .Put(unit.PenaltyFactor)
            .Put(unit.IsTabu)
            .Put(unit.IsContinued);
        WriteUnit(wire, unit);
        return wire.ToBytes();
    }

    /// <exception cref="InvalidDataException">It cannot be a result of the unit.</exception>
    public TResult Decode(byte[] result, TUnit unit) => ReadResult(new(result), unit);

    public override byte[] Serve(int thread, byte[] unit, Budget budget)
    {
        var wire = new WireReader(unit);
        var reply = new WireWriter();
        wire.Get<UnitKind>();
        var cooling = wire.Get<Cooling>();
        var effort = wire.Get<Effort>();
        ulong seed = wire.Get<ulong>();
        double penaltyFactor = wire.Get<double>();
        bool isTabu = wire.Get<bool>();
        bool isContinued = wire.Get<bool>();
        var read = ReadUnit(wire) with
        {
            Cooling = cooling,
            Effort = effort,
            Seed = seed,
            PenaltyFactor = penaltyFactor,
            IsTabu = isTabu,
            IsContinued = isContinued,
        };
        WriteResult(reply, runner.Run(thread, read, budget));
        return reply.ToBytes();
    }

    /// <summary>What the model adds to a <see cref="ChainUnit"/>.</summary>
    protected abstract void WriteUnit(WireWriter wire, TUnit unit);

    protected abstract TUnit ReadUnit(WireReader wire);

    protected abstract void WriteResult(WireWriter wire, TResult result);

    protected abstract TResult ReadResult(WireReader wire, TUnit unit);
}
