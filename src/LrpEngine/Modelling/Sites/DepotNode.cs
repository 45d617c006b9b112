namespace LrpEngine.Modelling;

/// <summary>A site that routes may start from. What a model has no field for keeps its default.</summary>
internal record DepotNode(string Id) : Node(Id)
{
    /// <summary>Rows with the same site are alternatives, such as sizes, of which at most one opens.</summary>
    public string? Site { get; init; }

    /// <summary>Also what the alternatives at one site have in common.</summary>
    public override string Place => Site ?? Id;

    public double OpeningCost { get; init; }

    public double Capacity { get; init; } = double.PositiveInfinity;

    /// <summary>Per unit of load.</summary>
    public double HandlingCost { get; init; }

    public int? MaxRoutes { get; init; }

    public SiteStatus Status { get; init; }

    /// <summary>No route starts before this.</summary>
    public double Earliest { get; init; }

    /// <summary>Loading begins, and a vehicle is back, by this time.</summary>
    public double Latest { get; init; } = double.PositiveInfinity;

    /// <summary>For each trip.</summary>
    public double LoadTime { get; init; }

    /// <summary>Whether it stands for a new depot whose position is yet to be chosen.</summary>
    public bool IsAnywhere => Id.Length == 0;

    public bool HasHours => Earliest > 0 || double.IsFinite(Latest) || LoadTime > 0;

    /// <summary>Whether a customer's or a vehicle's <c>depot</c> means this row, by its id or by its site.</summary>
    public bool IsNamed(string name) => name == Id || name == Site;
}
