using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Exact.Formulations.Trunks;

/// <summary>Which plants are open.</summary>
internal sealed class OpenPlants
{
    private readonly LocationRoutingInstance instance;
    private readonly Dictionary<int, Var> isOpen = [];

    public OpenPlants(LocationRoutingInstance instance, LinearModel model)
    {
        this.instance = instance;
        foreach (var (row, plant) in instance.Plants.Index().Where(each => each.Item.Status != SiteStatus.Excluded))
            isOpen[row] = model.Binary($"plant_{row + 1}", plant.OpeningCost, plant.Status == SiteStatus.Required);
    }

    /// <summary>Of those that are not excluded.</summary>
    public IEnumerable<int> Rows => isOpen.Keys;

    public Var this[int row] => isOpen[row];

    public void Encode(CheckedPlan plan, Values values)
    {
        foreach (var (row, open) in isOpen)
            values.Set(open, plan.Plants.Any(plant => plant.Id == instance.Plants[row].Id));
    }
}
