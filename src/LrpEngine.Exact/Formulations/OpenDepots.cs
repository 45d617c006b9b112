using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Exact.Formulations;

/// <summary>Which depots are open, in any model that chooses them.</summary>
internal sealed class OpenDepots
{
    private readonly DepotInstance instance;
    private readonly Dictionary<int, Var> isOpen = [];

    public OpenDepots(DepotInstance instance, LinearModel model)
    {
        this.instance = instance;
        foreach (var (row, depot) in instance.Depots.Index().Where(each => each.Item.Status != SiteStatus.Excluded))
            isOpen[row] = model.Binary($"open_{row + 1}", depot.OpeningCost, depot.Status == SiteStatus.Required);
        foreach (var sizes in Rows.GroupBy(row => instance.Depots[row].Place).Where(sizes => sizes.Count() > 1))
            model.AtMost("one_size", sizes.Total(row => isOpen[row]), 1);
        model.AtLeast("fewest_depots", isOpen.Values.Total(), instance.FewestDepots);
        if (instance.MostDepots < isOpen.Count)
            model.AtMost("most_depots", isOpen.Values.Total(), instance.MostDepots);
    }

    /// <summary>Of those that are not excluded.</summary>
    public IEnumerable<int> Rows => isOpen.Keys;

    public Var this[int row] => isOpen[row];

    public bool MayServe(int row, CustomerNode customer) =>
        customer.Depot is null || instance.Depots[row].IsNamed(customer.Depot);

    public void Encode(CheckedPlan plan, Values values)
    {
        foreach (var (row, open) in isOpen)
            values.Set(open, plan.Sites.Contains(instance.Depots[row].Id));
    }

    public string[] Decode(Values values) =>
        [.. Rows.Where(row => values.IsSet(isOpen[row])).Select(row => instance.Depots[row].Id)];
}
