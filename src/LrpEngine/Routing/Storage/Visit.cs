namespace LrpEngine.Routing.Storage;

/// <summary>
/// What a stop has beside its customer, in a problem with several trips or split customers. It travels with the stop,
/// so an operator that knows only customers keeps both.
/// </summary>
/// <param name="Share">Its part of the customer's amounts.</param>
/// <param name="Reloads">
/// Whether the vehicle calls at its depot first. It means nothing at a route's first stop.
/// </param>
internal readonly record struct Visit(double Share, bool Reloads = false)
{
    /// <summary>The smallest part of a customer's amounts that a visit may have.</summary>
    public const double LeastShare = 0.01;

    /// <summary>Shares that add up to this much are all of a customer, but for rounding.</summary>
    public const double NearlyAll = 1 - 1e-6;

    public static Visit Whole => new(1);
}

/// <summary>Reads a route's visits, which are empty where all are <see cref="Visit.Whole"/>.</summary>
internal static class Visits
{
    public static double ShareAt(this ReadOnlySpan<Visit> visits, int stop) => visits.IsEmpty ? 1 : visits[stop].Share;

    public static Visit At(this ReadOnlySpan<Visit> visits, int stop) => visits.IsEmpty ? Visit.Whole : visits[stop];

    /// <summary>The stop after the last of the trip that stop <paramref name="from"/> is on.</summary>
    public static int EndOfTrip(this ReadOnlySpan<Visit> visits, int from, int stops)
    {
        for (int stop = from + 1; stop < visits.Length; stop++)
        {
            if (visits[stop].Reloads)
                return stop;
        }

        return stops;
    }

    /// <summary>The first stop of the trip that a stop is on.</summary>
    public static int StartOfTrip(this ReadOnlySpan<Visit> visits, int stop)
    {
        if (visits.IsEmpty)
            return 0;
        while (stop > 0 && !visits[stop].Reloads)
            stop--;
        return stop;
    }

    public static int Trips(this ReadOnlySpan<Visit> visits)
    {
        int trips = 1;
        for (int stop = 1; stop < visits.Length; stop++)
            trips += visits[stop].Reloads ? 1 : 0;
        return trips;
    }

    public static ReadOnlySpan<Visit> Part(this ReadOnlySpan<Visit> visits, int first, int end) =>
        visits.IsEmpty ? visits : visits[first..end];

    /// <summary>Turns visits round, so that each reload stays between the same two stops.</summary>
    public static void Reverse(Span<Visit> visits)
    {
        visits.Reverse();
        for (int stop = visits.Length - 1; stop >= 0; stop--)
            visits[stop] = visits[stop] with { Reloads = stop > 0 && visits[stop - 1].Reloads };
    }
}
