namespace LrpEngine.Tables;

/// <summary>The versions of the problem and plan formats. A file is written in the lowest that holds it.</summary>
internal static class FormatVersions
{
    public const int First = 1;

    /// <summary>Brought kinds of vehicle, volumes, pickups and hours.</summary>
    public const int Fleet = 2;

    /// <summary>The highest that this release reads.</summary>
    public const int Newest = Fleet;
}
