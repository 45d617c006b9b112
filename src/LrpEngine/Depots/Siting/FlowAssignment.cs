using System.Numerics.Tensors;
using LrpEngine.Depots.Ranking;
using LrpEngine.Search;

namespace LrpEngine.Depots.Siting;

/// <summary>
/// Gives customers the depots of the cheapest flow. Prices alone would not do: where demand must travel far, many
/// customers find several depots equally dear, and only a flow divides them.
/// </summary>
internal static class FlowAssignment
{
    // How many of the nearest depots a customer may go to.
    private const int Choices = 16;

    // Each path reads all customers of its depots. In larger districts, those whom prices misplace matter little.
    private const int LargestDistrict = 300;

    /// <summary>The set with its <see cref="DepotSet.Served"/>. A split customer goes where most of it flows.</summary>
    public static DepotSet Complete(SitingProblem problem, DepotSet set, Budget budget)
    {
        if (set.Prices.All(price => price == 0) || problem.Customers.Length > LargestDistrict * set.Depots.Length)
            return set;
        var parcels = Parcels.OfCustomers(problem.Engine.Network, problem.Customers);
        var table = new ParcelTable(problem, set.Depots, parcels, Choices);
        var flow = new ParcelFlow(table, set.Prices);
        new FlowBalance(table, flow).RestoreAll(budget);

        List<int>[] served = Array.ConvertAll(set.Depots, _ => new List<int>());
        for (int parcel = 0; parcel < parcels.Weights.Length; parcel++)
        {
            int first = parcel * table.Width;
            int depot = table.DepotAt[first + TensorPrimitives.IndexOfMax<int>(flow.Flow.AsSpan(first, table.Width))];
            if (depot != table.Outside)
                served[depot].Add(parcels.Samples[parcel][0]);
        }

        return set with
        {
            Prices = flow.PricesInMoney(),
            Served = served,
        };
    }
}
