using LrpEngine.Modelling;

namespace LrpEngine.Formats;

/// <summary>A customer's window, or a depot's hours.</summary>
internal readonly record struct SiteHours(double Earliest, double Latest)
{
    public static SiteHours Of(Node site) =>
        site switch
        {
            CustomerNode { Terms: var terms } => new(terms.Earliest, terms.Latest),
            DepotNode depot => new(depot.Earliest, depot.Latest),
            _ => new(0, double.PositiveInfinity),
        };
}
