namespace LrpEngine.Formats.Reports.Page;

internal enum SiteShape
{
    Dot,
    Square,
    Diamond,
    Triangle,

    /// <summary>Another site is drawn in its place.</summary>
    Hidden,
}

/// <summary>What a site is in a plan, and so how it is drawn: filled if it is used, and hollow if not.</summary>
internal sealed record SiteKind(string Name, SiteShape Shape, bool IsUsed)
{
    public static readonly SiteKind Customer = new("customer", SiteShape.Dot, true);
    public static readonly SiteKind OpenDepot = new("open depot", SiteShape.Square, true);
    public static readonly SiteKind ClosedDepot = new("depot, not chosen", SiteShape.Square, false);
    public static readonly SiteKind OtherSize = new("size of a depot, not chosen", SiteShape.Hidden, false);
    public static readonly SiteKind Base = new("base of vehicles", SiteShape.Square, true);
    public static readonly SiteKind IdleBase = new("base, not used", SiteShape.Square, false);
    public static readonly SiteKind Source = new("goods are loaded here", SiteShape.Triangle, true);
    public static readonly SiteKind IdleSource = new("stock, not used", SiteShape.Triangle, false);
    public static readonly SiteKind OpenPlant = new("plant", SiteShape.Triangle, true);
    public static readonly SiteKind ClosedPlant = new("plant, not used", SiteShape.Triangle, false);
    public static readonly SiteKind OpenFacility = new("refill facility", SiteShape.Diamond, true);
    public static readonly SiteKind ClosedFacility = new("facility, not chosen", SiteShape.Diamond, false);

    /// <summary>Its sign in a map's key.</summary>
    public string Symbol =>
        Shape switch
        {
            SiteShape.Dot => "●",
            SiteShape.Diamond => IsUsed ? "◆" : "◇",
            SiteShape.Triangle => IsUsed ? "▲" : "△",
            _ => IsUsed ? "■" : "□",
        };
}
