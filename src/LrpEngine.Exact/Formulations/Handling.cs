using LrpEngine.Exact.Mip;

namespace LrpEngine.Exact.Formulations;

/// <summary>Dondo's L or U: what a vehicle loads or unloads of a product at an event, or at its start.</summary>
internal readonly record struct Handling(int Event, int Site, int Product, Var Quantity)
{
    public static Sum Total(IEnumerable<Handling> some) => some.Select(each => each.Quantity).Total();

    public static ILookup<(int Site, int Product), Handling> BySiteAndProduct(IEnumerable<Handling> some) =>
        some.ToLookup(each => (each.Site, each.Product));
}
