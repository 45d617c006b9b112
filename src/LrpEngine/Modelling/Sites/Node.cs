namespace LrpEngine.Modelling;

/// <summary>What a problem's positions are.</summary>
internal enum Coordinates
{
    Plane,

    /// <summary>X is the longitude and Y the latitude, in degrees.</summary>
    Sphere,
}

/// <summary>A place that a vehicle can drive to.</summary>
internal abstract record Node(string Id) : INamed
{
    /// <summary>NaN for a site that only a distance table places.</summary>
    public double X { get; init; } = double.NaN;

    public double Y { get; init; } = double.NaN;

    /// <summary>Its name in a table of distances.</summary>
    public virtual string Place => Id;

    public bool HasPosition => !double.IsNaN(X);
}
