namespace LrpEngine.Tables;

/// <summary>The order of a date's three numbers, where only its column can tell.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,

    /// <summary>With a year of two digits, as in 26-03-09.</summary>
    YearFirst,
}
