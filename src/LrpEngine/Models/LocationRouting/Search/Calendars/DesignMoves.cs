using System.Runtime.InteropServices;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>Draws designs that differ a little from one that is known.</summary>
internal sealed class DesignMoves(CalendarProblem problem, ServingCosts serving)
{
    // The chance of each further change in one draw.
    private const double AnotherChance = 0.5;

    // A depot moves to one of so many nearest sites.
    private const int NearSites = 4;

    // A design that is too small for the peak grows at most so often.
    private const int MostGrowths = 4;

    // A customer changes its territory with up to so many of its neighbours, itself included.
    private const int LargestGroup = 3;

    private readonly DesignRules rules = problem.Rules;
    private readonly int[] candidates = Array.FindAll(problem.Rules.Depots, problem.Rules.HasRoutes);

    private enum Change
    {
        Resize,
        Move,
        Close,
        Open,
        SwitchPlant,
    }

    /// <summary>With other depots or plants, and no territories or fleet.</summary>
    public Design OtherSites(Design design, ref Rng random)
    {
        List<int> depots = [.. design.Depots];
        List<int> plants = [.. design.Plants];

        // Where too many would be open, the last ones close.
        random.Shuffle(CollectionsMarshal.AsSpan(depots));
        int changes = (int)Change.SwitchPlant + (rules.Plants.Length > 1 ? 1 : 0);
        do
        {
            Apply((Change)random.Below(changes), depots, plants, ref random);
        } while (random.Chance(AnotherChance));
        var drawn = rules.Allowed(depots, plants);
        for (int growths = 0; growths < MostGrowths && IsTooSmall(drawn); growths++)
            drawn = rules.Allowed([.. Larger(drawn, ref random), .. drawn.Depots], plants);
        return drawn;
    }

    /// <summary>With a few neighbouring customers in another territory.</summary>
    public Design OtherTerritories(Design design, ref Rng random)
    {
        int[] territories = [.. design.Territories ?? []];
        do
        {
            int depot = Any(design.Depots, ref random);
            var group = serving.Around(random.Below(serving.Customers.Length), 1 + random.Below(LargestGroup));
            foreach (int customer in group.Where(customer => rules.MayServe(depot, customer)))
                territories[customer] = depot;
        } while (random.Chance(AnotherChance));
        return design with { Territories = territories };
    }

    /// <summary>With one vehicle more or fewer at a few homes than a plan has.</summary>
    public Design OtherFleet(Design design, CalendarPlan plan, ref Rng random)
    {
        Dictionary<int, int> fleet = new(plan.Fleet);
        do
        {
            bool isFewer = plan.Fleet.Count > 0 && random.Chance(0.5);
            int home = isFewer
                ? Any([.. plan.Fleet.Keys], ref random)
                : Any(design.Depots, ref random) * problem.Kinds + random.Below(problem.Kinds);
            fleet[home] = Math.Max(0, fleet.GetValueOrDefault(home) + (isFewer ? -1 : 1));
        } while (random.Chance(AnotherChance));
        return design with { Fleet = fleet };
    }

    private static int Any(IReadOnlyList<int> rows, ref Rng random) => rows[random.Below(rows.Count)];

    private bool IsTooSmall(Design design) =>
        design.Depots.Sum(depot => Math.Max(0, rules.Throughput[depot])) < rules.PeakDemand;

    /// <summary>A larger size of an open depot, or else any further depot.</summary>
    private int[] Larger(Design design, ref Rng random)
    {
        int[] larger =
        [
            .. design.Depots.SelectMany(depot =>
                rules.SizesOf(depot).Where(size => rules.Throughput[size] > rules.Throughput[depot])
            ),
        ];
        int[] choices = larger.Length > 0 ? larger : candidates;
        return choices.Length > 0 ? [Any(choices, ref random)] : [];
    }

    private void Apply(Change change, List<int> depots, List<int> plants, ref Rng random)
    {
        if (change == Change.SwitchPlant)
        {
            SwitchPlant(plants, ref random);
            return;
        }

        if (candidates.Length == 0)
            return;
        if (change == Change.Open || depots.Count == 0)
        {
            depots.Insert(0, Any(candidates, ref random));
            return;
        }

        int old = Any(depots, ref random);
        depots.Remove(old);
        if (change == Change.Close)
            return;
        int site = change == Change.Move ? NearSite(old, depots, ref random) : old;
        depots.Insert(0, Any([.. rules.SizesOf(site)], ref random));
    }

    /// <summary>Opens a plant or closes it. One that opens may take the place of another.</summary>
    private void SwitchPlant(List<int> plants, ref Rng random)
    {
        int plant = Any(rules.Plants, ref random);
        if (plants.Remove(plant))
            return;
        if (plants.Count > 0 && random.Chance(0.5))
            plants.RemoveAt(random.Below(plants.Count));
        plants.Add(plant);
    }

    private int NearSite(int depot, List<int> open, ref Rng random)
    {
        var closed = candidates.ExceptBy(open.Append(depot).Select(rules.PlaceOf), rules.PlaceOf);
        int[] near = [.. closed.OrderBy(other => serving.Between(depot, other)).Take(NearSites)];
        return near.Length > 0 ? Any(near, ref random) : depot;
    }
}
