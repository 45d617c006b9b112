namespace LrpEngine.Search;

/// <summary>
/// One problem's work units and their results, as bytes. It frames what every <see cref="ChainUnit"/> has, and a model
/// adds its own. Costs do not travel where the other end can work them out, so neither end need believe them.
/// </summary>
internal abstract class UnitCodec<TUnit, TResult>
    where TUnit : ChainUnit
    where TResult : class
{
    private byte[] preface = [];

    /// <summary>
    /// Tells one model's units from another's. Both ends are one build, so the name of the class will do.
    /// </summary>
    private char[] Kind => GetType().Name.ToCharArray();

    /// <summary>Whether some bytes begin as its units do.</summary>
    public bool Reads(byte[] unit) => new WireReader(unit).Array<char>().AsSpan().SequenceEqual(Kind);

    /// <summary>The same codec, with some bytes before each unit. The other end takes them off first.</summary>
    public UnitCodec<TUnit, TResult> WithPreface(byte[] bytes)
    {
        var prefaced = (UnitCodec<TUnit, TResult>)MemberwiseClone();
        prefaced.preface = bytes;
        return prefaced;
    }

    public byte[] EncodeUnit(TUnit unit)
    {
        var wire = new WireWriter();
        wire.Array(Kind);
        wire.Put(new Frame(unit.Cooling, unit.Effort, unit.Seed, unit.PenaltyFactor, unit.IsTabu, unit.IsContinued));
        WriteUnit(wire, unit);
        return [.. preface, .. wire.ToBytes()];
    }

    /// <exception cref="InvalidDataException">It cannot be a unit of this problem.</exception>
    public TUnit DecodeUnit(byte[] unit)
    {
        var wire = new WireReader(unit);
        wire.Array<char>();
        var frame = wire.Get<Frame>();
        return ReadUnit(wire) with
        {
            Cooling = frame.Cooling,
            Effort = frame.Effort,
            Seed = frame.Seed,
            PenaltyFactor = frame.PenaltyFactor,
            IsTabu = frame.IsTabu,
            IsContinued = frame.IsContinued,
        };
    }

    public byte[] EncodeResult(TResult result)
    {
        var wire = new WireWriter();
        WriteResult(wire, result);
        return wire.ToBytes();
    }

    /// <exception cref="InvalidDataException">It cannot be a result of the unit.</exception>
    public TResult DecodeResult(byte[] result, TUnit unit) => ReadResult(new(result), unit);

    /// <summary>The customers of some lists in ascending order. None may be there twice.</summary>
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

    /// <summary>Writes what the model adds to a <see cref="ChainUnit"/>.</summary>
    protected abstract void WriteUnit(WireWriter wire, TUnit unit);

    protected abstract TUnit ReadUnit(WireReader wire);

    protected abstract void WriteResult(WireWriter wire, TResult result);

    protected abstract TResult ReadResult(WireReader wire, TUnit unit);
}

/// <summary>What every unit has, as it travels.</summary>
file readonly record struct Frame(
    Cooling Cooling,
    Effort Effort,
    ulong Seed,
    double PenaltyFactor,
    bool IsTabu,
    bool IsContinued
);
