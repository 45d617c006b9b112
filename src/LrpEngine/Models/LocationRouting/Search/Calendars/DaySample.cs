namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>A day that stands for some days of a calendar, itself among them.</summary>
/// <param name="Repeats">How often it must be driven to cost about as much as they do.</param>
/// <param name="Count">How many they are.</param>
internal readonly record struct SampleDay(int Day, double Repeats, int Count);

/// <summary>Days that stand for all of a calendar. Those without orders are in no sample.</summary>
/// <param name="IsWhole">Whether each stands only for itself.</param>
internal sealed record DaySample(SampleDay[] Days, bool IsWhole)
{
    public static DaySample Whole(Workload workload) => new([.. workload.Busy.Select(day => Own(workload, day))], true);

    /// <summary>
    /// The days that strain a design, each for itself. The others are sorted by their work and cut into strata of equal
    /// cost, and each stratum's middle day stands for it.
    /// </summary>
    /// <param name="hardDays">Those that have not fitted some design.</param>
    public static DaySample Of(Workload workload, int strata, IEnumerable<int> hardDays)
    {
        int[] peaks = [.. workload.Peaks().Union(hardDays)];
        int[] others = [.. workload.Busy.Except(peaks).OrderBy(day => workload.Work[day])];
        if (others.Length <= strata)
            return Whole(workload);
        var usual = Strata(workload, others, strata).Select(stratum => Middle(workload, stratum));
        return new([.. peaks.Select(day => Own(workload, day)), .. usual], false);
    }

    private static SampleDay Own(Workload workload, int day) => new(day, workload.Days[day].Repeats, 1);

    private static IEnumerable<List<int>> Strata(Workload workload, int[] days, int count)
    {
        double whole = days.Sum(workload.WorkOfRepeats);
        List<int>[] strata = [.. Enumerable.Range(0, count).Select(_ => new List<int>())];
        double before = 0;
        foreach (int day in days.Where(day => workload.WorkOfRepeats(day) > 0))
        {
            double middle = before + workload.WorkOfRepeats(day) / 2;
            strata[Math.Min(count - 1, (int)(count * middle / whole))].Add(day);
            before += workload.WorkOfRepeats(day);
        }

        return strata.Where(stratum => stratum.Count > 0);
    }

    private static SampleDay Middle(Workload workload, List<int> stratum)
    {
        int day = stratum[stratum.Count / 2];
        return new(day, stratum.Sum(workload.WorkOfRepeats) / workload.Work[day], stratum.Count);
    }
}
