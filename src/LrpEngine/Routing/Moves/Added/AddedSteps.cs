using System.Runtime.CompilerServices;
using LrpEngine.Operators;
using LrpEngine.Search;

namespace LrpEngine.Routing.Moves;

/// <summary>Runs a user's operators and ruin rules on the routes of a model with a plan of its own shape.</summary>
internal sealed class AddedSteps<TRoutes> : IAddedSteps
    where TRoutes : struct, IModelRoutes
{
    // What IRuin.Remove promises.
    private const int MostRuined = 32;

    // A step tries an operator between a customer and so many of its nearest neighbours, drawn from a few more.
    private const int Tries = 3;
    private const int Neighbours = 12;

    private readonly MoveWorkspace work;
    private readonly ModelView<TRoutes> view;
    private readonly MoveTrials<TRoutes> trials;
    private readonly ChosenStops chosen;
    private readonly BoundStep<ModelCall<TRoutes>, ModelCall<TRoutes>>[] steps;
    private ModelCall<TRoutes> call;

    public AddedSteps(MoveWorkspace work, TRoutes routes, IReadOnlyList<AddedOperator> added)
    {
        this.work = work;
        view = new(routes, work.Neighbours);
        trials = new(work, view);
        chosen = new(MostRuined, routes.MostRuinedRoutes);
        call = new(view, trials, chosen);
        steps = [.. added.Select(BoundStep<ModelCall<TRoutes>, ModelCall<TRoutes>>.Of)];
    }

    public void Reset()
    {
        trials.Reset(view.Routes.Reset());
        foreach (var step in steps)
            step.Reset();
    }

    public bool IsRuin(int activity) => StepOf(activity).IsRuin;

    [MethodImpl(Compile.Hot)]
    public bool TryMove(int activity, int customer, double threshold, ref Rng random)
    {
        if (!view.TryBegin(customer, ref random, out var stop))
            return false;
        return IsRuin(activity)
            ? TryRuin(activity, customer, stop, threshold, ref random)
            : TryOperator(activity, customer, stop, threshold, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private BoundStep<ModelCall<TRoutes>, ModelCall<TRoutes>> StepOf(int activity) => steps[activity - work.FirstAdded];

    [MethodImpl(Compile.Hot)]
    private bool TryRuin(int activity, int customer, Stop seed, double threshold, ref Rng random)
    {
        chosen.Clear();
        StepOf(activity).Choose(seed, ref call);
        work.Timer?.Lap(activity, 1);
        bool isEdited = !chosen.Stops.IsEmpty && view.Routes.TryRebuild(seed, chosen.Stops, threshold, ref random);
        return work.TryCompleteAdded(isEdited, activity, customer, threshold, ref random);
    }

    [MethodImpl(Compile.Hot)]
    private bool TryOperator(int activity, int customer, Stop stop, double threshold, ref Rng random)
    {
        int ranks = Math.Min(work.Neighbours[customer].Length, Neighbours);
        trials.Start(activity, customer, threshold, ref random);
        for (int tries = 0; tries < Tries; tries++)
        {
            bool hasPartner = view.TryGetNeighbour(stop, random.Below(ranks), out var partner);
            if (hasPartner && view.Routes.MayMix(stop.Route, partner.Route))
                StepOf(activity).Propose(stop, partner, ref call);
        }

        work.Timer?.Lap(activity, trials.Offers);
        return trials.TryMakeBest(threshold);
    }
}
