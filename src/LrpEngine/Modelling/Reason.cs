namespace LrpEngine.Modelling;

/// <summary>Why there is no plan, with the row or setting at fault if there is one.</summary>
/// <param name="Keys">Those of the row.</param>
internal sealed record Reason(string Text, string? Table = null, string? Field = null, params string[] Keys)
{
    public static implicit operator Reason(string text) => new(text);

    public static Reason OfSetting(string setting, string text) => new(text, null, setting);

    public static Reason TooFewDepots(int fewest, int usable) =>
        OfSetting("depotCount.min", $"depotCount.min is {fewest}, but only {usable} depots may open");

    public static Reason TooManyDepots(
        int most,
        int forced,
        string why = "are required or have customers tied to them"
    ) => OfSetting("depotCount.max", $"depotCount.max is {most}, but {forced} depots {why}");

    public static Reason OfCustomer(Node customer, string? field, string text) =>
        new(text, "customers", field, customer.Id);

    public override string ToString() => Text;
}
