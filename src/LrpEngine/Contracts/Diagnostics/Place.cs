namespace LrpEngine;

/// <summary>Where in a file something is. Rows and lines count from 1, and 0 means unknown.</summary>
internal readonly record struct Place(
    string? Table = null,
    int Row = 0,
    string? Field = null,
    int Line = 0,
    CellPlace? Cell = null
);
