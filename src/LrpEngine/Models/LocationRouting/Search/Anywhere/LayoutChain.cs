using System.Diagnostics;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>One thread's annealing over layouts. It takes its memory before the first step.</summary>
/// <param name="fixedWeight">Multiplies the depots' fixed costs.</param>
internal sealed class LayoutChain(Siting siting, double fixedWeight)
{
    // So many costs of a client take about as long as a step of a chain on routes.
    private const double WorkPerStep = 500;

    // A step costs this much besides, however few the clients.
    private const long WorkPerMove = 1000;

    // About a quarter of a second. Thousands of depots would otherwise settle for longer than the whole budget.
    private const long MostDescentWork = 100_000_000;

    // A chain ends after so many moves for each client and depot, by when it has tried all there are.
    private const long MovesPerPair = 10;

    // Settling the start counts as a part of a timed effort.
    private readonly long began = Stopwatch.GetTimestamp();

    private readonly Descent descent = new(siting);
    private readonly LayoutMoves moves = new(siting, fixedWeight);
    private readonly List<Facility> best = new(siting.DepotRoom);
    private Layout current = new(siting);
    private Layout next = new(siting);
    private double cost;
    private double bestCost = double.PositiveInfinity;

    public Proposal Best => new([.. best], bestCost);

    /// <summary>Its work so far, in steps of a chain on routes.</summary>
    public double Steps => (current.Work + next.Work) / WorkPerStep;

    /// <summary>Starts from a greedy layout.</summary>
    public void Seed(ref Rng random)
    {
        moves.Seed(current, ref random);
        Begin();
    }

    public void Load(Proposal start)
    {
        Array.ForEach(start.Depots, current.Add);
        Begin();
    }

    /// <summary>It allocates nothing.</summary>
    public void Run(Cooling cooling, Effort effort, Budget budget, Rng random)
    {
        moves.Study(current);
        int entrants = siting.Clients.Length + siting.Facilities.Listed.Length;
        long mostMoves = MovesPerPair * entrants * (1 + current.Depots.Length);
        for (long move = 0; move < mostMoves && !budget.MustStop(); move++)
        {
            double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
            double progress = Math.Max(Steps / effort.Steps, seconds / effort.Seconds);
            if (!(progress < 1))
                break;
            Step(cooling.At(progress), ref random);
        }
    }

    /// <param name="heat">As a part of the estimate for one depot's district.</param>
    private void Step(double heat, ref Rng random)
    {
        next.CopyFrom(current);
        next.Work += WorkPerMove;
        if (!moves.TryMove(next, ref random) || next.Capacity < Math.Min(current.Capacity, siting.RequiredLoad))
            return;
        double found = Settle(next);
        double temperature = heat * cost / Math.Max(1, next.Depots.Length);
        if (found == cost || found > cost + temperature * random.NextExponential())
            return;
        (current, next) = (next, current);
        cost = found;
        moves.Study(current);
        if (cost < bestCost)
            Record();
    }

    private void Begin()
    {
        cost = Settle(current);
        Record();
    }

    private double Settle(Layout layout) => descent.Run(layout, MostDescentWork) + fixedWeight * layout.FixedCost;

    private void Record()
    {
        best.Clear();
        best.AddRange(current.Depots);
        bestCost = cost;
    }
}
