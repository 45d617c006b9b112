namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>Chooses the designs for each race. None is chosen twice, until it is told to forget.</summary>
internal sealed class Challengers(
    CalendarProblem problem,
    ServingCosts serving,
    TerritoryChoice territories,
    DaySample sample
)
{
    // So many designs are estimated for each that is wanted, but all of them weigh at most so many pairs of a customer
    // and a depot.
    private const int DrawsPerDesign = 25;
    private const double MostPairs = 2e7;

    // Where there are few designs, the draws end once only one in so many has been new.
    private const int DrawsPerNewDesign = 6;

    // This part of the draws goes on from one of the best few so far, and so may lead far.
    private const double OnwardChance = 0.6;
    private const int OnwardFrom = 4;

    // One customer's territory or one vehicle shows in a race only where there are at most so many orders. Such changes
    // then get up to this part of the field.
    private const int MostOrdersForDetails = 300;
    private const double DetailsPart = 0.5;

    // This part of the designs get their territories from routes, and not from the estimate.
    private const double VotingChance = 0.4;

    private readonly DesignMoves moves = new(problem, serving);
    private readonly DesignEstimate estimate = new(problem, serving, sample);
    private readonly Dictionary<ulong, (bool IsShort, double Cost)> estimates = [];
    private readonly HashSet<ulong> entered = [];

    private bool WeighsDetails => sample.IsWhole && problem.OrdersIn(sample) <= MostOrdersForDetails;

    public void Forget() => entered.Clear();

    /// <summary>
    /// At most so many. With fixed territories, one that has none should get them from its routes.
    /// </summary>
    /// <param name="suggested">These come first.</param>
    public List<Design> Around(CalendarPlan parent, IEnumerable<Design> suggested, int wanted, ref Rng random)
    {
        List<Design> field = [];
        var sites = problem.Rules.Allowed(parent.UsedDepots, parent.UsedPlants);
        foreach (var design in suggested.TakeWhile(_ => field.Count < wanted))
            Enter(field, design.Territories is null ? WithTerritories(design) : design);
        Enter(field, sites);
        bool hasDetails = WeighsDetails && parent.Design.Depots.Length > 0;
        for (int draws = 0; hasDetails && draws < wanted && field.Count < DetailsPart * wanted; draws++)
            Enter(field, OtherDetails(parent, ref random));
        foreach (var design in Ranked(sites, wanted, ref random).TakeWhile(_ => field.Count < wanted))
            Enter(field, random.Chance(VotingChance) ? design : WithTerritories(design));
        return field;
    }

    private void Enter(List<Design> field, Design? design)
    {
        if (design is not null && entered.Add(design.Key))
            field.Add(design);
    }

    /// <summary>Null if some day that no race would see has no room.</summary>
    private Design? WithTerritories(Design design)
    {
        if (!problem.HasFixedTerritories)
            return design;
        var (tied, fits) = territories.For(design);
        return fits || sample.IsWhole ? tied : null;
    }

    private Design? OtherDetails(CalendarPlan parent, ref Rng random)
    {
        var design = parent.Design with { Fleet = null };
        bool movesCustomers = problem.HasFixedTerritories && (!problem.HasOwnership || random.Chance(0.5));
        if (movesCustomers)
            design = moves.OtherTerritories(design, ref random);
        if (problem.HasOwnership && (!movesCustomers || random.Chance(0.5)))
            design = moves.OtherFleet(design, parent, ref random);
        return design;
    }

    /// <summary>Other depots and plants, best first by their estimates.</summary>
    private List<Design> Ranked(Design parent, int wanted, ref Rng random)
    {
        double pairs = (double)serving.Customers.Length * (parent.Depots.Length + 1);
        int draws = (int)Math.Clamp(MostPairs / pairs, wanted, DrawsPerDesign * wanted);
        List<((bool IsShort, double Cost) Estimate, Design Design)> ranked = [];
        HashSet<ulong> seen = [parent.SitesKey];
        for (int draw = 0; draw < draws && draw < DrawsPerNewDesign * (seen.Count + 1); draw++)
        {
            bool goesOn = ranked.Count > 0 && random.Chance(OnwardChance);
            var from = goesOn ? ranked[random.Below(Math.Min(OnwardFrom, ranked.Count))].Design : parent;
            var design = moves.OtherSites(from, ref random);
            if (!seen.Add(design.SitesKey))
                continue;
            var value = EstimateOf(design);
            ranked.Insert(ranked.FindLastIndex(other => other.Estimate.CompareTo(value) <= 0) + 1, (value, design));
        }

        return ranked.ConvertAll(each => each.Design);
    }

    private (bool IsShort, double Cost) EstimateOf(Design design)
    {
        if (estimates.TryGetValue(design.SitesKey, out var known))
            return known;
        var value = estimate.Of(design);
        estimates[design.SitesKey] = value;
        return value;
    }
}
