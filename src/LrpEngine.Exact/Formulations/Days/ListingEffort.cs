using LrpEngine.Exact.Mip;

namespace LrpEngine.Exact.Formulations.Days;

/// <summary>Refuses a problem whose days would take more than a few seconds to list.</summary>
internal sealed class ListingEffort(LinearModel model)
{
    // Over all depots and kinds. A step is one try at a longer trip or day, and takes about half a microsecond.
    private const long MostSteps = 6_000_000;

    // Of one kind at one depot. A few such lists would fill the largest model that is solved.
    private const int MostHeld = 150_000;

    private long steps;

    /// <exception cref="ModelTooLargeException">There have been too many.</exception>
    public void Spend(long more)
    {
        model.ThrowIfStopped();
        steps += more;
        if (steps > MostSteps)
            throw new ModelTooLargeException($"listing its routes would take more than {MostSteps:N0} steps");
    }

    /// <exception cref="ModelTooLargeException">So many routes, or beginnings of routes, are too many.</exception>
    public static void Hold(int routes)
    {
        if (routes > MostHeld)
            throw new ModelTooLargeException($"a vehicle has more than {MostHeld:N0} possible routes");
    }
}
