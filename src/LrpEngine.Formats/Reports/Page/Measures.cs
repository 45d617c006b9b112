using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>What a problem's figures count, and over what time. A unit that it does not name is blank.</summary>
internal sealed record Measures
{
    public const string WholePeriod = "for the whole period";
    public const string PerTrip = "per trip";
    private const string PerDay = "per day";

    public string Currency { get; init; } = "";

    public string Distance { get; init; } = "";

    public string Quantity { get; init; } = "";

    public string Volume { get; init; } = "";

    public string Weight { get; init; } = "";

    public Clock Clock { get; init; } = new(null, "");

    /// <summary>The time that the plan's cost is for, such as "per year".</summary>
    public string Whole { get; init; } = WholePeriod;

    /// <summary>The time that a route's length is for.</summary>
    public string Run { get; init; } = PerDay;

    /// <summary>A sentence or two on those times.</summary>
    public string Explanation { get; init; } = "";

    /// <summary>The unit of a part of the plan's cost, such as "£ per year".</summary>
    public string Cost => Phrase(Currency, Whole);

    public static Measures Of(Instance problem)
    {
        var names = problem.Presentation;
        bool isInKm = problem.Distances is { Coordinates: Coordinates.Sphere, Scale: 1, Table: null };
        var measures = new Measures
        {
            Currency = names.Currency ?? "",
            Distance = names.Distance ?? (isInKm ? "km" : ""),
            Quantity = names.Quantity ?? "",
            Volume = names.Volume ?? "",
            Weight = names.Weight ?? "",
            Clock = Clock.Of(problem),
        };
        return problem switch
        {
            LocationRoutingInstance routing when routing.HasDays || routing.RouteRepeats != 1 => measures.Over(routing),
            MultiPeriodInstance periods => measures.InTrips($"over {Count(periods.Periods, names.Period ?? "period")}"),
            MultiProductInstance => measures.InTrips($"per {names.Period ?? "year"}"),
            ReorderPointInstance => measures.InTrips($"per {names.Period ?? "period"}"),
            _ => measures.Once($"per {names.Period ?? "day"}"),
        };
    }

    /// <summary>With its currency: £1,200, or 1,200 EUR.</summary>
    public string Money(double amount)
    {
        string digits = Rounded(Math.Abs(amount), MoneyDecimalsFor(amount));
        bool isSymbol = Currency is [.., var last] && !char.IsLetter(last) && last != '.';
        return (amount < 0 ? "−" : "") + (isSymbol ? Currency + digits : Phrase(digits, Currency));
    }

    private Measures Once(string whole) =>
        this with
        {
            Whole = whole,
            Run = whole,
            Explanation = $"Each route is driven once, and all figures are {whole}.",
        };

    private Measures InTrips(string whole) =>
        this with
        {
            Whole = whole,
            Run = PerTrip,
            Explanation = $"Costs are {whole}. A route's load and distance are {PerTrip}.",
        };

    private Measures Over(LocationRoutingInstance problem)
    {
        string whole = problem.Presentation.Period is { } period ? $"per {period}" : WholePeriod;
        string repeats = problem.Calendar is { } calendar
            ? $"the plan's {Count(calendar.Days.Count, "day")} counted as {Exact(problem.RouteRepeats)}"
            : $"each route driven on {Count(problem.RouteRepeats, "day")}";
        return this with
        {
            Whole = whole,
            Explanation = $"Costs are {whole}, with {repeats}. A route's load, distance and times are for one day.",
        };
    }
}
