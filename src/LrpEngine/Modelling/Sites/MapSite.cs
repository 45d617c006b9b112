namespace LrpEngine.Modelling;

internal enum SiteRole
{
    /// <summary>Routes may start there.</summary>
    Depot,
    Customer,

    /// <summary>Vehicles may refill there.</summary>
    Facility,

    /// <summary>Goods come from there.</summary>
    Source,
}

/// <summary>A site, what it is for, and the table that it is a row of.</summary>
internal readonly record struct MapSite(Node Site, SiteRole Role, string Table);
