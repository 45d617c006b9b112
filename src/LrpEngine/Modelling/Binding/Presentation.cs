using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>The settings that only a plan's page reads. Each is null unless the problem states it.</summary>
internal sealed record Presentation
{
    public static readonly Field[] Settings = Array.ConvertAll(
        [
            "units.currency",
            "units.distance",
            "units.quantity",
            "units.volume",
            "units.weight",
            "units.time",
            "units.period",
            "streetMap.tiles",
            "streetMap.credit",
        ],
        name => Field.Text(name).NewIn(FormatVersions.Network)
    );

    public string? Currency { get; init; }

    public string? Distance { get; init; }

    public string? Quantity { get; init; }

    public string? Volume { get; init; }

    public string? Weight { get; init; }

    public string? Time { get; init; }

    public string? Period { get; init; }

    /// <summary>A web address with {z}, {x} and {y}.</summary>
    public string? Tiles { get; init; }

    public string? TileCredit { get; init; }

    /// <exception cref="InvalidInputException">The address of the tiles is none.</exception>
    public static Presentation Of(ProblemTables tables)
    {
        if (Text("streetMap.tiles") is { } tiles && !IsAddressOfTiles(tiles))
        {
            string fault = $"{Quote.Text(tiles)} is not an address such as https://HOST/{{z}}/{{x}}/{{y}}.png";
            tables.Settings.Error(0, "streetMap.tiles", fault, DiagnosticCode.BadValue);
            tables.Diagnostics.ThrowIfAny();
        }
        return new()
        {
            Currency = Text("units.currency"),
            Distance = Text("units.distance"),
            Quantity = Text("units.quantity"),
            Volume = Text("units.volume"),
            Weight = Text("units.weight"),
            Time = Text("units.time"),
            Period = Text("units.period"),
            Tiles = Text("streetMap.tiles"),
            TileCredit = Text("streetMap.credit"),
        };

        string? Text(string setting) =>
            tables.Settings.TextsIfAny(setting)[0]?.Trim() is { Length: > 0 } text ? text : null;
    }

    private static bool IsAddressOfTiles(string text) =>
        Array.TrueForAll(["{z}", "{x}", "{y}"], text.Contains)
        && Uri.TryCreate(text, UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", HostNameType: UriHostNameType.Dns or UriHostNameType.IPv4 };
}
