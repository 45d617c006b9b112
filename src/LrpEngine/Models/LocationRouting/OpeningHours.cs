using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>Refuses hours that end before they begin, as those of a night shift are easily written.</summary>
internal static class OpeningHours
{
    /// <param name="group">What the names of a group's settings begin with.</param>
    public static void Check(Table table, string group = "")
    {
        NumberColumn earliest = table.Numbers(group + "earliest");
        NumberColumn latest = table.Numbers(group + "latest");
        for (int row = 0; row < table.Rows; row++)
        {
            if (latest[row] is not { } end || earliest[row] is not { } start || start <= end)
                continue;
            string fault = $"{Show(end)} is before earliest, {Show(start)}; 02:00 of the next day is 26:00";
            table.Error(row, group + "latest", fault, DiagnosticCode.Conflict);
        }

        string Show(double time) => (table.HasClockTimes ? ClockTime.Exactly(time) : null) ?? Quote.Number(time);
    }
}
