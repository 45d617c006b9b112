namespace LrpEngine.Modelling;

/// <param name="Demand">What it adds to the load of a route, and of a depot.</param>
internal record CustomerNode(string Id, double Demand) : Node(Id)
{
    public double ServiceTime { get; init; }

    /// <summary>The id, or the site, of the only depot that may serve it.</summary>
    public string? Depot { get; init; }

    public ServiceTerms Terms { get; init; } = ServiceTerms.Plain;

    /// <summary>Whether it stays off the routes, as one without demand does where routes hold stock.</summary>
    public virtual bool IsIdle => false;

    /// <summary>Whether a plan may be valid without a visit to it, so that its tie opens no depot.</summary>
    public virtual bool MayGoUnvisited => Terms.SkipCost is not null;
}
