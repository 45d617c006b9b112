namespace LrpEngine.Routing.Storage;

/// <summary>A route's stops while they are put together, outside any chain.</summary>
/// <param name="hasVisits">Whether the problem's stops have a <see cref="Visit"/>.</param>
internal sealed class StopList(bool hasVisits)
{
    private readonly List<int> customers = [];
    private readonly List<Visit> visits = [];

    // A stop that was passed over began a trip, which the next one now begins.
    private bool mustReload;

    public int Count => customers.Count;

    public int[] Customers => [.. customers];

    public Visit[] Visits => [.. visits];

    /// <summary>Two visits in a row to one customer become one.</summary>
    public void Add(int customer, Visit visit)
    {
        bool reloads = Count > 0 && (mustReload || visit.Reloads);
        mustReload = false;
        if (hasVisits && Count > 0 && customers[^1] == customer && !reloads)
        {
            visits[^1] = visits[^1] with { Share = visits[^1].Share + visit.Share };
            return;
        }

        customers.Add(customer);
        if (hasVisits)
            visits.Add(visit with { Reloads = reloads });
    }

    /// <summary>Leaves a stop out, and keeps its call at the depot.</summary>
    public void PassOver(Visit visit) => mustReload |= visit.Reloads;
}
