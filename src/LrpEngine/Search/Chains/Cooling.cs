namespace LrpEngine.Search;

/// <summary>A temperature that falls geometrically.</summary>
internal readonly record struct Cooling(double Start, double End)
{
    public double At(double progress) => Start * Math.Pow(End / Start, progress);

    /// <summary>The part between two points of its progress.</summary>
    public Cooling Slice(double from, double to) => new(At(from), At(to));

    public Cooling Times(double factor) => new(Start * factor, End * factor);
}
