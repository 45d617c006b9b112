using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>A route's depot, and its stops in driving order without the depot at either end.</summary>
internal sealed record StatedRoute(string Depot, IReadOnlyList<string> Stops)
{
    /// <summary>The id of its day, in a problem with orders.</summary>
    public string? Day { get; init; }

    public double? OrderQuantity { get; init; }

    public double? ReorderPoint { get; init; }

    /// <summary>The time between two trips.</summary>
    public double? Interval { get; init; }

    /// <summary>By product, the level that a trip fills the stock to.</summary>
    public IReadOnlyDictionary<string, double>? OrderUpTo { get; init; }

    /// <summary>Counted from 1. It is as the plan states it, and so may not be whole.</summary>
    public double? Period { get; init; }

    /// <summary>What each stop gets.</summary>
    public IReadOnlyList<double>? Quantities { get; init; }

    public string? Vehicle { get; init; }

    /// <summary>When its first loading begins.</summary>
    public double? Start { get; init; }

    /// <summary>Each stop's trip, counted from 1. They are as the plan states them, and so may not be whole.</summary>
    public IReadOnlyList<double>? Trips { get; init; }

    /// <summary>Each stop's part of its customer's amounts.</summary>
    public IReadOnlyList<double>? Shares { get; init; }

    /// <summary>By product, what is loaded at the base.</summary>
    public IReadOnlyDictionary<string, double>? StartCargo { get; init; }

    /// <summary>For each stop and by product, what is loaded, or unloaded if it is negative.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>>? Cargo { get; init; }

    /// <summary>Whether the vehicle calls at its depot on the way to a stop other than its first.</summary>
    public bool ReloadsBefore(int stop) => stop > 0 && stop < Trips?.Count && Trips[stop] != Trips[stop - 1];
}

/// <summary>An order that reaches a depot.</summary>
internal sealed record StatedReceipt(string Depot, double Period, double Quantity);

/// <summary>A customer who is left out; in a problem with orders, on one day.</summary>
internal sealed record StatedSkip(string Customer, string? Day = null);

/// <summary>A depot at a position of the plan's own choice. On the globe, X is the longitude.</summary>
internal sealed record StatedDepot(string Id, double X, double Y)
{
    /// <summary>Whether it was given by latitude and longitude; null if it was read as the problem has them.</summary>
    public bool? IsOnGlobe { get; init; }
}

/// <summary>A trip from a plant that leaves a quantity at each of some depots, and returns.</summary>
internal sealed record StatedTrunkRoute(string Plant, IReadOnlyList<string> Stops, IReadOnlyList<double> Quantities)
{
    /// <summary>The id of its day, in a problem with orders.</summary>
    public string? Day { get; init; }
}

/// <summary>A plan by the user's ids, from the engine or from anywhere else.</summary>
internal sealed record StatedPlan(IReadOnlyList<StatedRoute> Routes)
{
    public string? Model { get; init; }

    /// <summary>The cost that the plan states, if any.</summary>
    public double? Cost { get; init; }

    /// <summary>Depots that are open, with or without a route.</summary>
    public IReadOnlyList<string> OpenDepots { get; init; } = [];

    /// <summary>The customers that the plan says it leaves out.</summary>
    public IReadOnlyList<StatedSkip> Skipped { get; init; } = [];

    public IReadOnlyList<StatedDepot> NewDepots { get; init; } = [];

    public IReadOnlyList<StatedTrunkRoute> TrunkRoutes { get; init; } = [];

    public IReadOnlyList<Shipment> Shipments { get; init; } = [];

    public IReadOnlyList<StatedReceipt> Receipts { get; init; } = [];

    /// <summary>What a saved plan records of its search, as does <see cref="Progress"/>. No rule reads them.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    public IReadOnlyList<Improvement> Progress { get; init; } = [];
}
