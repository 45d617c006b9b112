using LrpEngine.Exact.Mip;

namespace LrpEngine.Exact.Formulations;

/// <summary>Guerrero's w: what a site receives in one period, to use or send on in another.</summary>
/// <param name="Depot"><see cref="None"/> for a customer's initial stock.</param>
/// <param name="Customer"><see cref="None"/> for what a depot receives.</param>
internal readonly record struct Lot(int Depot, int Customer, int From, int For, Var Quantity)
{
    public const int None = -1;

    public static Sum Total(IEnumerable<Lot> lots) => lots.Select(lot => lot.Quantity).Total();

    public static Sum ReceivedIn(int period, IEnumerable<Lot> lots) => Total(lots.Where(lot => lot.From == period));

    public static Sum UsedIn(int period, IEnumerable<Lot> lots) => Total(lots.Where(lot => lot.For == period));

    /// <summary>What is there just after a period's receipts.</summary>
    public static Sum HeldIn(int period, IEnumerable<Lot> lots) =>
        Total(lots.Where(lot => lot.From <= period && lot.For >= period));
}
