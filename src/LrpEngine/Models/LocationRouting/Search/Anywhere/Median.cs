using System.Runtime.CompilerServices;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>A place that a depot is drawn to.</summary>
/// <param name="Weight">What a unit of distance from it costs.</param>
/// <param name="Reach">The farthest that the depot may be from it.</param>
internal readonly record struct Anchor(Spot At, double Weight, double Reach = double.PositiveInfinity);

/// <summary>
/// Finds the spot whose weighted distances to some anchors add up to least, by the iteration of Weiszfeld (1937) with
/// the step from an anchor of Vardi and Zhang (2000). Each step is then pulled back within every anchor's reach.
/// </summary>
/// <param name="MostSteps">It stops after so many.</param>
/// <param name="Tolerance">Or at a step below this part of the mean distance.</param>
internal readonly record struct Median(int MostSteps, double Tolerance)
{
    public static readonly Median Rough = new(12, 1e-4);
    public static readonly Median Exact = new(300, 1e-10);

    // Any multiple of the step below 2 still descends, and a long one needs about half as many.
    private const double Stride = 1.7;

    // Where no spot is within every reach, pulling back would go on for ever.
    private const int MostPulls = 12;

    // A pull goes this part of the reach further in, so that pulls from two sides end.
    private const double PullMargin = 1e-5;

    /// <summary>How many anchors it has looked at is added to <paramref name="work"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public Spot Find(in Surface surface, ReadOnlySpan<Anchor> anchors, Spot start, ref long work)
    {
        bool hasLimits = false;
        foreach (ref readonly var anchor in anchors)
            hasLimits |= anchor.Reach < double.PositiveInfinity;

        var spot = start;
        for (int i = 0; i < MostSteps; i++)
        {
            var (step, meanDistance) = Pull(surface, anchors, spot);
            var next = surface.Moved(spot, Stride * step);
            if (hasLimits)
                next = WithinReach(surface, anchors, next, ref work);
            double moved = surface.Distance(spot, next);
            spot = next;
            work += 2 * anchors.Length;
            if (moved <= Tolerance * meanDistance)
                break;
        }

        return AnchorIfNoWorse(surface, anchors, spot);
    }

    /// <summary>How far a spot is beyond the anchors' reach in all, and what its distances cost.</summary>
    [MethodImpl(Compile.Hot)]
    public static (double Beyond, double Cost) Standing(in Surface surface, ReadOnlySpan<Anchor> anchors, Spot spot)
    {
        double beyond = 0;
        double cost = 0;
        foreach (ref readonly var anchor in anchors)
        {
            double distance = surface.Distance(spot, anchor.At);
            beyond += distance > anchor.Reach ? distance - anchor.Reach : 0;
            cost += anchor.Weight * distance;
        }

        return (beyond, cost);
    }

    [MethodImpl(Compile.Hot)]
    private static (Spot Step, double MeanDistance) Pull(in Surface surface, ReadOnlySpan<Anchor> anchors, Spot spot)
    {
        Spot pull = default;
        double stiffness = 0;
        double weight = 0;
        double hold = 0;
        foreach (ref readonly var anchor in anchors)
        {
            var step = surface.Step(spot, anchor.At);
            double distance = step.Length;
            if (distance == 0)
            {
                hold += anchor.Weight;
                continue;
            }

            double spring = anchor.Weight / distance;
            pull += spring * step;
            stiffness += spring;
            weight += anchor.Weight;
        }

        // The anchors at the spot itself hold it against as much pull as they weigh.
        double force = pull.Length;
        return force > hold ? ((1 - hold / force) / stiffness * pull, weight / stiffness) : (default, 0);
    }

    [MethodImpl(Compile.Hot)]
    private static Spot WithinReach(in Surface surface, ReadOnlySpan<Anchor> anchors, Spot spot, ref long work)
    {
        for (int pull = 0; pull < MostPulls; pull++)
        {
            double most = 0;
            Anchor farthest = default;
            foreach (ref readonly var anchor in anchors)
            {
                double beyond = surface.Distance(spot, anchor.At) - anchor.Reach;
                if (beyond > most)
                    (most, farthest) = (beyond, anchor);
            }

            work += anchors.Length;
            if (most == 0)
                break;
            spot = surface.Between(farthest.At, spot, (1 - PullMargin) * farthest.Reach / (farthest.Reach + most));
        }

        return spot;
    }

    /// <summary>The median is often an anchor, which the steps only come ever closer to.</summary>
    [MethodImpl(Compile.Hot)]
    private static Spot AnchorIfNoWorse(in Surface surface, ReadOnlySpan<Anchor> anchors, Spot spot)
    {
        var nearest = spot;
        double least = double.PositiveInfinity;
        foreach (ref readonly var anchor in anchors)
        {
            double distance = surface.Distance(spot, anchor.At);
            if (distance < least)
                (least, nearest) = (distance, anchor.At);
        }

        var there = Standing(surface, anchors, nearest);
        var here = Standing(surface, anchors, spot);
        return there.Beyond < here.Beyond || (there.Beyond == here.Beyond && there.Cost <= here.Cost) ? nearest : spot;
    }
}
