using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.Refill;

public sealed class FacilityTreeTests
{
    [SeededProperty(MaxTest = 10)]
    public void The_tree_finds_the_cheapest_refill_of_all_and_tries_few(int seed, Rounding rounding)
    {
        const int Facilities = 1000;
        const int Gaps = 20;
        var problem = (new RefillGenerator(Gaps + 1, seed) with { Facilities = Facilities }).Generate();
        using var workers = new WorkerPool(1);
        var network = new RefillSearchProblem(
            problem with
            {
                Distances = new() { Rounding = rounding },
            },
            workers
        ).Network;
        int[] all = [.. Enumerable.Range(network.Depot + 1, Facilities)];
        var tree = new FacilityTree(network, all);
        for (int from = 0; from < Gaps; from++)
        {
            var cheapest = new Cheapest(network, from, from + 1);
            tree.Search(from, from + 1, ref cheapest);
            Assert.Equal(all.Min(cheapest.CostOf), cheapest.Least);
            Assert.InRange(cheapest.Tried, 1, Facilities / 2);
        }
    }

    private struct Cheapest(RefillNetwork network, int from, int to) : IFacilityVisitor
    {
        public double Least { get; private set; } = double.PositiveInfinity;

        public int Tried { get; private set; }

        public readonly double CostOf(int facility) =>
            network.Leg(from, facility).Length + network.Leg(facility, to).Length + network.UseCost[facility];

        public readonly bool MayGain(double length, double useCost, double serviceTime) => length + useCost < Least;

        public void Visit(int facility)
        {
            Tried++;
            Least = Math.Min(Least, CostOf(facility));
        }
    }
}
