using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>One day's routes. It keeps nothing of the search that made them, so that a year of them is small.</summary>
/// <param name="Stated">By the user's ids, without the day's.</param>
/// <param name="Cost">Of one repeat, without opening and ownership.</param>
internal sealed record DayPlan(StatedPlan Stated, double Cost, double Excess)
{
    // More than any broken limit costs, and yet such days can be counted.
    private const double NoRoutesExcess = 1e100;

    /// <summary>That of a day without orders.</summary>
    public static readonly DayPlan Empty = new(new([]), 0, 0);

    /// <summary>That of a day which has not been routed, or cannot be.</summary>
    public static readonly DayPlan Missing = new(new([]), 0, NoRoutesExcess);

    /// <summary>How many routes each home has. A home is a depot's row times the kinds, plus a kind's row.</summary>
    public Dictionary<int, int> RoutesAt { get; init; } = [];

    /// <summary>By the row of each depot that has a route.</summary>
    public Dictionary<int, double> Loads { get; init; } = [];

    /// <summary>The rows of those that have a trunk route.</summary>
    public int[] Plants { get; init; } = [];

    /// <summary>The steps that have gone into it.</summary>
    public double Steps { get; init; }

    public bool IsFeasible => Excess == 0;

    /// <summary>Its routes, with other ids for their depots.</summary>
    public StatedPlan Renamed(Func<string, string> idFor) =>
        new([.. Stated.Routes.Select(route => route with { Depot = idFor(route.Depot) })])
        {
            TrunkRoutes =
            [
                .. Stated.TrunkRoutes.Select(route => route with { Stops = [.. route.Stops.Select(idFor)] }),
            ],
        };
}
