namespace LrpEngine;

/// <summary>How a leg's length is made whole.</summary>
public enum Rounding
{
    /// <summary>It keeps its decimals.</summary>
    None,

    /// <summary>Halves go up.</summary>
    Nearest,

    /// <summary>To the next whole number.</summary>
    Up,

    /// <summary>Its decimals are dropped.</summary>
    Down,
}
