namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>The times of a route's calls, each of which has a window in which its work begins.</summary>
internal sealed class Timetable
{
    // A start is worked back from a window, so the arrival there may miss it by a few last digits. That is no wait.
    private const double Noise = 1e-14;

    private readonly List<(double Travel, double Earliest, double Work)> calls = [];

    // Driving and work so far, without any wait.
    private double busy;

    private double firstStartWithoutWait = double.NegativeInfinity;
    private double lastStartInTime = double.PositiveInfinity;

    /// <param name="travel">From the call before it.</param>
    public void Add(double travel, double earliest, double latest, double work)
    {
        calls.Add((travel, earliest, work));
        busy += travel;
        firstStartWithoutWait = Math.Max(firstStartWithoutWait, earliest - busy);
        EndBy(latest);
        busy += work;
    }

    /// <summary>Sets a limit on the end of the last call so far.</summary>
    public void EndBy(double latest)
    {
        if (double.IsFinite(latest))
            lastStartInTime = Math.Min(lastStartInTime, latest - busy);
    }

    /// <summary>
    /// The earliest start that gives the shortest duration. A later start saves time until no wait is left, or until a
    /// call would be late.
    /// </summary>
    public double BestStart(double earliest) => Math.Max(earliest, Math.Min(firstStartWithoutWait, lastStartInTime));

    /// <summary>Not the end less the start, which would lose digits on a large clock.</summary>
    public double Duration(double start) => busy + Math.Max(0, firstStartWithoutWait - start);

    public IEnumerable<(double Arrival, double Start, double Departure)> From(double start)
    {
        double departure = start;
        foreach (var (index, call) in calls.Index())
        {
            double arrival = departure + call.Travel;
            double begins = Math.Max(arrival, call.Earliest);
            bool waits = index == 0 || begins - arrival > Noise * begins;
            departure = begins + call.Work;
            yield return (waits ? arrival : begins, begins, departure);
        }
    }
}
