namespace LrpEngine;

/// <summary>What a plan's page calls the currency and the units. They are only names: no figure is converted.</summary>
public sealed record UnitNames
{
    /// <summary>Such as £ or EUR.</summary>
    public string? Currency { get; init; }

    /// <summary>By default km, where distances come from latitude and longitude and are not scaled.</summary>
    public string? Distance { get; init; }

    /// <summary>Of demands and loads, such as pallets.</summary>
    public string? Quantity { get; init; }

    /// <summary>Of volumes, such as m³.</summary>
    public string? Volume { get; init; }

    /// <summary>Of a supply chain's weights, such as kg.</summary>
    public string? Weight { get; init; }

    /// <summary>With hours, minutes or seconds, times are shown as on a clock.</summary>
    public string? Time { get; init; }

    /// <summary>What the plan's cost is for, such as year. In multi-period, one of its periods, such as week.</summary>
    public string? Period { get; init; }
}

/// <summary>A server of map tiles, in place of OpenStreetMap's.</summary>
public sealed record StreetMap
{
    /// <summary>The address of a tile, with {z}, {x} and {y} for its zoom level, column and row.</summary>
    public string? Tiles { get; init; }

    /// <summary>What their maker asks to be shown with them.</summary>
    public string? Credit { get; init; }
}
