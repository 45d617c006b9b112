using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibKeyword;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// A value of <c>TYPE</c>. All say <c>EUC_2D</c>, but the published costs of each rest on a rounding of its own.
/// </summary>
/// <param name="Sections">Those that a whole file of the type has.</param>
internal sealed record VrplibType(string Name, Rounding Rounding, int Decimals, params string[] Sections)
{
    public static readonly VrplibType Capacitated = new("CVRP", Rounding.Nearest, 0);
    public static readonly VrplibType Windows = new("VRPTW", Rounding.Down, 1, WindowSection);
    public static readonly VrplibType Prizes = new("PCVRPTW", Rounding.Down, 1, WindowSection, PrizeSection);
    public static readonly VrplibType Trips = new("MTVRPTWR", Rounding.Down, 1, WindowSection, ReloadSection);
    public static readonly VrplibType Depots = new("MDVRPTW", Rounding.Nearest, 3, WindowSection, BaseSection);
    public static readonly VrplibType Access = new("SDVRPTW", Rounding.Nearest, 3, WindowSection, AccessSection);
    public static readonly VrplibType MixedFleet = new("HFVRP", Rounding.None, 0, CapacitySection);

    /// <summary>The types with rules of a fleet. Any other is read as <see cref="Capacitated"/> is.</summary>
    public static readonly VrplibType[] OfFleets = [Windows, Prizes, Trips, Depots, Access, MixedFleet];

    public static VrplibType Named(string? name) => Array.Find(OfFleets, type => type.Name == name) ?? Capacitated;

    /// <summary>Gives a problem the type's rounding.</summary>
    public void Round(ProblemTables tables)
    {
        if (Rounding != Rounding.None)
            tables.Set("distance.rounding", Rounding.ToString().ToLowerInvariant());
        if (Decimals > 0)
            tables.Set("distance.decimals", Decimals);
    }
}
