namespace LrpEngine.Tables;

/// <summary>The versions of the problem and plan formats. A file is written in the lowest that holds it.</summary>
internal static class FormatVersions
{
    public const int First = 1;

    /// <summary>Brought kinds of vehicle, volumes, pickups and hours.</summary>
    public const int Fleet = 2;

    /// <summary>Sizes of depots, new depots, plants and days came with the same version.</summary>
    public const int Network = Fleet;

    /// <summary>The highest that this release reads.</summary>
    public const int Newest = Fleet;
}
