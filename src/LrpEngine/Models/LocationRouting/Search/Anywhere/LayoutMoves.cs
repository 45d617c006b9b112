using System.Runtime.CompilerServices;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// Opens, closes and relocates the depots of a layout. A depot enters at a client who is dear to serve, and the one
/// leaves that is then missed least (the fast interchange of Whitaker 1983). It serves one thread.
/// </summary>
/// <param name="fixedWeight">Multiplies the depots' fixed costs.</param>
internal sealed class LayoutMoves(Siting siting, double fixedWeight)
{
    // A first layout compares so many entrants for each depot, and ends after so many draws in a row that do not pay.
    private const int SeedDraws = 4;
    private const int SeedFailures = 6;

    // After about a quarter of a second of that, it takes each entrant as it is drawn.
    private const long MostSeedWork = 100_000_000;

    // A move compares up to so many entrants.
    private const int MostDraws = 4;

    // Where the number of depots is free, the parts of the moves that only open and only close one.
    private const double OpenChance = 0.2;
    private const double CloseChance = 0.2;

    // The part of the entrants that are listed depots, and of the leavers that are drawn blindly.
    private const double ListedChance = 0.5;
    private const double BlindChance = 0.25;

    // Some entrants stand at any client, since a dense town may need a second depot though nobody in it is dear.
    private const double AnyClientChance = 0.3;

    private readonly Client[] clients = siting.Clients;
    private readonly Facility[] optional = Array.FindAll(siting.Facilities.Listed, depot => !depot.IsRequired);

    // By client, of the layout that was last studied.
    private readonly double[] secondCosts = new double[siting.Clients.Length];
    private readonly double[] runningCosts = new double[siting.Clients.Length];

    private readonly DepotColumn lossColumn = new(siting);

    /// <summary>Opens the depots that must be, and then greedily those that pay or are needed.</summary>
    public void Seed(Layout layout, ref Rng random)
    {
        foreach (var depot in siting.Facilities.Listed.Where(depot => depot.IsRequired))
            layout.Add(depot);
        int failures = 0;
        while (layout.Depots.Length < siting.Most && failures < SeedFailures)
        {
            Accumulate(layout);
            bool isNeeded = layout.Depots.Length < siting.Fewest || layout.Capacity < siting.RequiredLoad;
            int draws = layout.Work < MostSeedWork ? SeedDraws : 1;
            var entrant = BestEntrant(layout, draws, mustBeFurther: true, ref random);
            bool enters = entrant is { } depot && (isNeeded || Gain(layout, depot) > 0);
            if (enters)
                layout.Add(entrant!.Value);
            failures = enters ? 0 : failures + 1;
        }
    }

    /// <summary>Makes ready for moves from a layout.</summary>
    public void Study(Layout layout)
    {
        for (int i = 0; i < clients.Length; i++)
            secondCosts[i] = layout.SecondCost(i);
        Accumulate(layout);
    }

    /// <summary>Changes a copy of the layout that was last studied. False if the move drawn is not allowed.</summary>
    public bool TryMove(Layout layout, ref Rng random)
    {
        int count = layout.Depots.Length;
        if (siting.HasFixedCosts && count > siting.Fewest && random.Chance(CloseChance))
        {
            if (Leaver(layout, entrant: null, ref random) is not { } closed)
                return false;
            layout.RemoveAt(closed);
            return true;
        }

        bool isFurther = count < siting.Most && (count == 0 || random.Chance(OpenChance));
        if (BestEntrant(layout, 1 + random.Below(MostDraws), isFurther, ref random) is not { } entrant)
            return false;
        if (!isFurther)
        {
            if (Leaver(layout, entrant, ref random) is not { } place)
                return false;
            entrant = entrant with { Price = layout.Depots[place].Price };
            layout.RemoveAt(place);
        }

        layout.Add(entrant);
        return true;
    }

    private void Accumulate(Layout layout)
    {
        double sum = 0;
        for (int i = 0; i < clients.Length; i++)
        {
            sum += layout.Costs[i];
            runningCosts[i] = sum;
        }
    }

    /// <param name="mustBeFurther">Whether it must be able to open without another closing.</param>
    private Facility? BestEntrant(Layout layout, int draws, bool mustBeFurther, ref Rng random)
    {
        bool mayBeNew = !mustBeFurther || layout.NewCount < siting.MostNew;
        Facility? best = null;
        double most = double.NegativeInfinity;
        for (int i = 0; i < draws && (mayBeNew || optional.Length > 0); i++)
        {
            bool isListed = optional.Length > 0 && (!mayBeNew || random.Chance(ListedChance));
            var entrant = isListed
                ? optional[random.Below(optional.Length)]
                : siting.Facilities.NewAt(DrawSpot(ref random));
            if (mustBeFurther && PlaceOfSite(layout, entrant) is not null)
                continue;
            double gain = draws == 1 ? 0 : Gain(layout, entrant);
            if (gain > most)
                (best, most) = (entrant, gain);
        }

        return best;
    }

    private Spot DrawSpot(ref Rng random)
    {
        if (clients.Length == 0)
            return siting.Atlas.Origin;
        if (random.Chance(AnyClientChance))
            return clients[random.Below(clients.Length)].At;
        int found = Array.BinarySearch(runningCosts, random.NextDouble() * runningCosts[^1]);
        return clients[Math.Min(found < 0 ? ~found : found, clients.Length - 1)].At;
    }

    /// <summary>What a further depot would save, less what it costs.</summary>
    [MethodImpl(Compile.Hot)]
    private double Gain(Layout layout, in Facility entrant)
    {
        var costs = layout.Costs;
        double gain = 0;
        for (int i = 0; i < clients.Length; i++)
            gain += double.MaxNative(0, costs[i] - siting.CostAt(clients[i], entrant));
        layout.Work += clients.Length;
        return gain - fixedWeight * entrant.Fixed;
    }

    private static int? PlaceOfSite(Layout layout, Facility entrant)
    {
        for (int place = 0; place < layout.Depots.Length && !entrant.IsNew; place++)
        {
            if (layout.Depots[place].Site == entrant.Site)
                return place;
        }

        return null;
    }

    /// <summary>The depot that closes for an entrant, or for none. Null if no depot may.</summary>
    private int? Leaver(Layout layout, Facility? entrant, ref Rng random)
    {
        if (entrant is { } size && PlaceOfSite(layout, size) is { } sameSite)
            return sameSite;
        bool mustBeNew = entrant is { IsNew: true } && layout.NewCount >= siting.MostNew;
        var losses = random.Chance(BlindChance) ? [] : Losses(layout, entrant);
        int? leaver = null;
        double least = double.PositiveInfinity;
        for (int place = 0; place < layout.Depots.Length; place++)
        {
            ref readonly var depot = ref layout.Depots[place];
            if (depot.IsRequired || (mustBeNew && !depot.IsNew))
                continue;
            double loss = losses.IsEmpty ? random.NextDouble() : losses[place] - fixedWeight * depot.Fixed;
            if (loss < least)
                (leaver, least) = (place, loss);
        }

        return leaver;
    }

    /// <summary>By depot, what its clients would pay more without it.</summary>
    [MethodImpl(Compile.Hot)]
    private Span<double> Losses(Layout layout, Facility? entrant)
    {
        var losses = lossColumn.Cleared(layout);
        var other = entrant ?? new Facility { IsIdle = true };
        for (int i = 0; i < clients.Length; i++)
        {
            if (layout.Owners[i] == Layout.Nobody)
                continue;
            double there = siting.CostAt(clients[i], other);
            losses[layout.Owners[i]] +=
                double.MinNative(secondCosts[i], there) - double.MinNative(layout.Costs[i], there);
        }

        layout.Work += clients.Length;
        return losses;
    }
}
