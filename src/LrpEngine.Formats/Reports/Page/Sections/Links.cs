namespace LrpEngine.Formats.Reports.Page;

/// <summary>What a row or a line of a chart is about, by its number in the plan's map.</summary>
internal readonly record struct Links(int? Site = null, int? Route = null, int? Day = null);

/// <summary>Which of its row's <see cref="Links"/> a click on a cell chooses.</summary>
internal enum Link
{
    None,
    Site,
    Route,
    Day,
}

/// <summary>What each row of a table tells of. The details of a site or a route are gathered from such rows.</summary>
internal enum Subject
{
    None,
    Site,
    Route,

    /// <summary>One stay of a vehicle at a site.</summary>
    Call,
}

/// <summary>Which of the reader's choices hide rows of a table. Each includes those before it.</summary>
internal enum Narrowing
{
    None,
    Day,
    Depot,
    Route,
}
