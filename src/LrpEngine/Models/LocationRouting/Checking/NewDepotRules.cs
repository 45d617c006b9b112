using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>Makes depots of those that a plan places itself, and describes where they are.</summary>
internal sealed class NewDepotRules(LocationRoutingInstance instance)
{
    private const double MostLatitude = 90;

    // A degree of latitude is a little longer, so no place is nearer than its latitude says.
    private const double LeastKmPerDegree = 111;

    private readonly bool isOnGlobe = instance.Distances.Coordinates == Coordinates.Sphere;
    private readonly CheckedLegs legs = new(instance.Distances, speed: 1);

    /// <param name="broken">Told of a broken rule.</param>
    /// <param name="leftOut">Told of one that leaves a depot out.</param>
    public List<DepotNode> Place(IReadOnlyList<StatedDepot> stated, Action<string> broken, Action<string> leftOut)
    {
        if (stated.Count == 0)
            return [];
        if (instance.NewDepots is not var (most, terms))
        {
            leftOut("the plan has newDepots, but the problem has no newDepots.max");
            return [];
        }
        if (stated.Count > most)
            broken($"the plan has {stated.Count} new depots, over the newDepots.max of {most}");

        var owners = OwnersOf([.. stated.Select(depot => depot.Id)]);
        List<DepotNode> placed = [];
        foreach (var depot in stated)
        {
            var (id, x, y) = depot;
            string name = $"new depot {Quote.Text(id)}";
            if (!owners.TryAdd(id, "another new depot"))
                leftOut($"{name} has the id of {owners[id]}");
            else if (depot.IsOnGlobe == !isOnGlobe)
                leftOut($"{name} needs {(isOnGlobe ? "a latitude and a longitude" : "x and y")}, as the problem has");
            else if (isOnGlobe && Math.Abs(y) > MostLatitude)
                leftOut($"{name} has a latitude of {Quote.Number(y)}, which is not on the globe");
            else
                placed.Add(terms with { Id = id, X = x, Y = y });
        }
        return placed;
    }

    public NewDepotRow Describe(DepotNode depot) => new(depot, isOnGlobe, new(() => NearestTo(depot)));

    /// <summary>What has each of some ids already, if anything does.</summary>
    private Dictionary<string, string> OwnersOf(HashSet<string> ids)
    {
        Dictionary<string, string> owners = [];
        Claim(instance.Depots.Select(depot => depot.Id), "a depot");
        Claim(instance.Depots.Select(depot => depot.Place), "a site");
        Claim(instance.Customers.Select(customer => customer.Id), "a customer");
        Claim(instance.Plants.Select(plant => plant.Id), "a plant");
        return owners;

        void Claim(IEnumerable<string> taken, string owner)
        {
            foreach (string id in taken.Where(ids.Contains))
                owners.TryAdd(id, owner);
        }
    }

    private (string Customer, double Distance)? NearestTo(DepotNode depot)
    {
        double unit = isOnGlobe ? LeastKmPerDegree : 1;
        CustomerNode? nearest = null;
        double least = double.MaxValue;
        foreach (var customer in instance.Customers)
        {
            if (unit * Math.Abs(customer.Y - depot.Y) >= least)
                continue;
            double distance = legs.Beeline(depot, customer);
            if (distance < least)
                (nearest, least) = (customer, distance);
        }
        return nearest is null ? null : (nearest.Id, least);
    }
}
