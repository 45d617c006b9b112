using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Siting;

/// <summary>
/// What <see cref="Parcels"/> cost at the depots near them. A cell is one parcel at one depot, and a depot is named by
/// its place. Money is in steps, for a usual parcel.
/// </summary>
internal sealed class ParcelTable
{
    // Beyond its list, a parcel is taken to cost so many times what it does at the last, with its part of an opening.
    private const float OutsideFactor = 2;

    // What stands for the infinite cost of a depot that no plant reaches.
    private const double Prohibitive = 1e9;

    /// <summary>
    /// By cell. A parcel's are consecutive and cheapest first, and then one for <see cref="Outside"/>.
    /// </summary>
    public readonly int[] DepotAt;
    public readonly float[] CostAt;

    private readonly RouteEngine engine;
    private readonly Network network;
    private readonly int[] depots;
    private readonly (int Cell, int Parcel)[][] cellsOf;

    /// <param name="choices">How many of the nearest depots a parcel lists.</param>
    public ParcelTable(SitingProblem problem, int[] depots, Parcels parcels, int choices)
    {
        engine = problem.Engine;
        this.depots = depots;
        network = engine.Network;
        Weights = parcels.Weights;
        PriceUnit = engine.Scales.Step / parcels.Load;
        Width = 1 + Math.Min(depots.Length, choices);
        DepotAt = new int[Weights.Length * Width];
        CostAt = new float[DepotAt.Length];
        int all = Weights.Sum();
        Capacity = [.. depots.Select(depot => UnitsOf(problem.CapacityOf(depot))), int.MaxValue];
        Opening = [.. depots.Select(depot => network.OpeningCost[depot] / engine.Scales.Step), 0];
        Fill(problem, parcels);
        cellsOf = CellsByDepot();

        int UnitsOf(double load) => (int)Math.Min(all + 1, Math.Round(load / parcels.Load * Parcels.Units));
    }

    /// <summary>By parcel, in units.</summary>
    public int[] Weights { get; }

    /// <summary>The cells of one parcel.</summary>
    public int Width { get; }

    /// <summary>
    /// A depot that is always open, unlimited and dear. It stands for all that a parcel does not list.
    /// </summary>
    public int Outside => depots.Length;

    /// <summary>A price of 1, in the problem's money for a unit of its load.</summary>
    public double PriceUnit { get; }

    /// <summary>By depot, in units.</summary>
    public int[] Capacity { get; }

    public double[] Opening { get; }

    /// <summary>What the parcels would cost with a depot at every door.</summary>
    public double FixedCost { get; private set; }

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<(int Cell, int Parcel)> CellsOf(int depot) => cellsOf[depot];

    [MethodImpl(Compile.Hot)]
    private void Fill(SitingProblem problem, Parcels parcels)
    {
        var tree = new KdTree(Array.ConvertAll(depots, network.PointOf), [.. Enumerable.Range(0, Outside)]);
        var depotLoads = network.DepotCost?.EmptyLoads(depots, problem.ShadowPrices);
        double openingShare = Opening.Sum() / Math.Max(1, Capacity[..^1].Sum(units => (long)units)) * Parcels.Units;
        for (int parcel = 0; parcel < Weights.Length; parcel++)
        {
            int[] samples = parcels.Samples[parcel];
            var near = DepotAt.AsSpan(parcel * Width, Width - 1);
            var costs = CostAt.AsSpan(parcel * Width, Width - 1);
            tree.Nearest(network.Points[samples[0]], near);
            double unserved = 0;
            foreach (int customer in samples)
            {
                double scale = 1 / (network.Demand[customer] * samples.Length * PriceUnit);
                double share = problem.Share.Of(customer);
                for (int i = 0; i < near.Length; i++)
                {
                    double radial = engine.RadialCost(customer, depots[near[i]], share, problem.Reach);
                    double handling = depotLoads?.Handling(near[i], network.UsageOf(customer)) ?? 0;
                    costs[i] += (float)Math.Min(scale * (radial + handling), Prohibitive);
                }

                FixedCost += scale * share * engine.Price(depots[near[0]], 0, network.Demand[customer] / share);
                unserved += scale * (network.UnservedPrices?[customer] ?? double.PositiveInfinity);
            }

            costs.Sort(near);
            int last = (parcel + 1) * Width - 1;
            DepotAt[last] = Outside;
            CostAt[last] = (float)Math.Min(unserved, OutsideFactor * (Math.Abs(costs[^1]) + openingShare));

            // No depot is dearer than that, so the row stays in order.
            foreach (ref float cost in costs)
                cost = Math.Min(cost, CostAt[last]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private (int Cell, int Parcel)[][] CellsByDepot()
    {
        var counts = new int[Outside + 1];
        foreach (int depot in DepotAt)
            counts[depot]++;
        var cells = Array.ConvertAll(counts, count => new (int, int)[count]);
        for (int cell = DepotAt.Length - 1; cell >= 0; cell--)
        {
            int depot = DepotAt[cell];
            counts[depot]--;
            cells[depot][counts[depot]] = (cell, cell / Width);
        }

        return cells;
    }
}
