using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// A network with its metric and its model's route cost. It hides both types from the code that schedules the chains.
/// </summary>
internal abstract class RouteEngine(Network network)
{
    public Network Network { get; } = network;

    public Scales Scales => field ??= ScaleSurvey.Measure(this);

    /// <inheritdoc cref="IMetric.Blocked"/>
    public abstract double Blocked { get; }

    /// <summary>The length from which a leg is blocked, or so long that it says nothing of the map.</summary>
    public double NoRoad => Math.Min(Blocked, Network.ProhibitiveLeg);

    /// <summary>Whether a leg's two directions may differ.</summary>
    public abstract bool IsDirected { get; }

    public abstract double Length(int from, int to);

    /// <summary>A leg's travel time; 0 in a problem without a time limit.</summary>
    public abstract double Time(int from, int to);

    /// <inheritdoc cref="IRouteCost.Typical"/>
    public abstract double Price(int depot, double length, double load);

    /// <summary>Prices a route from nothing.</summary>
    public abstract Route Evaluate(int depot, int[] stops);

    public abstract Workspace NewWorkspace(Profile? profile, IReadOnlyList<AddedOperator>? added = null);

    public abstract TResult WithMetric<TResult>(IMetricUser<TResult> user);

    /// <summary>
    /// There and back. Where a leg is missing a route would go by way of other customers, so the map stands in.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public double RoundTrip(int customer, int depot)
    {
        int site = Network.SiteOf(depot);
        double length = IsDirected ? Length(site, customer) + Length(customer, site) : 2 * Length(site, customer);
        return length < NoRoad ? length : 2.5 * Network.Points[site].DistanceTo(Network.Points[customer]);
    }

    /// <summary>What a customer adds to the routes of a depot: its share of a vehicle's trip there and back.</summary>
    /// <param name="share">The part of a vehicle that the customer takes.</param>
    [MethodImpl(Compile.Hot)]
    public double RadialCost(int customer, int depot, double share, double reach = 1)
    {
        double cost = share * Price(depot, reach * RoundTrip(customer, depot), Network.Demand[customer] / share);
        if (!Network.IsTimed)
            return cost;
        int site = Network.SiteOf(depot);
        double late = Time(site, customer) + Network.ServiceTime[customer] + Time(customer, site) - Network.MaxDuration;

        // No route can serve it in time, so the price must outweigh opening another depot.
        return late > 0 ? cost + Scales.PerBlockedLeg : cost;
    }
}

/// <inheritdoc/>
internal sealed class RouteEngine<TMetric, TCost>(Network network, TMetric metric, TCost cost) : RouteEngine(network)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    public override double Blocked => metric.Blocked;

    public override bool IsDirected => TMetric.Axes == 0;

    [MethodImpl(Compile.Hot)]
    public override double Length(int from, int to) => metric.Length(from, to);

    public override double Time(int from, int to) =>
        Network.IsTimed ? metric.Time(from, to, metric.Length(from, to)) : 0;

    [MethodImpl(Compile.Hot)]
    public override double Price(int depot, double length, double load) => cost.Typical(depot, length, load);

    [MethodImpl(Compile.Hot)]
    public override Route Evaluate(int depot, int[] stops)
    {
        int home = Network.SiteOf(depot);
        int last = home;
        int blocked = 0;
        double length = 0;
        double load = 0;
        double duration = 0;
        for (int i = 0; i <= stops.Length; i++)
        {
            int site = i < stops.Length ? stops[i] : home;
            double leg = metric.Length(last, site);
            if (leg < metric.Blocked)
                length += leg;
            else
                blocked++;
            if (site != home)
                load += Network.Demand[site];
            if (Network.IsTimed)
                duration += metric.Time(last, site, leg) + (site != home ? Network.ServiceTime[site] : 0);
            last = site;
        }
        double excess =
            Scales.PerLoad * Math.Max(0, load - Network.VehicleCapacity)
            + Scales.PerTime * Math.Max(0, duration - Network.MaxDuration)
            + Scales.PerBlockedLeg * blocked;
        double[] usage = TCost.PricesStock ? new double[Network.Usage.Width] : [];
        for (int i = 0; TCost.PricesStock && i < stops.Length; i++)
            Rows.Add(usage, Network.Usage[stops[i]]);
        return new(depot, stops, load, length, cost.Price(depot, length, load, usage).Cost, excess) { Usage = usage };
    }

    public override TResult WithMetric<TResult>(IMetricUser<TResult> user) => user.Use(metric);

    public override Workspace NewWorkspace(Profile? profile, IReadOnlyList<AddedOperator>? added = null) =>
        new Workspace<TMetric, TCost>(
            this,
            new(Network, metric, cost, Scales),
            added ?? [],
            profile?.NewTimer([.. Workspace.ActivityNames, .. (added ?? []).Select(each => each.Name)])
        );
}
