namespace LrpEngine.Models.Refill.Search;

/// <summary>A rotation's totals. Stop 0 and stop <see cref="Count"/> + 1 are its ends.</summary>
internal struct RotationHeader
{
    public int Count;
    public int OverloadedTrips;
    public bool IsTour;
    public double MaxDuration;
    public double Length;
    public double Duration;
    public double UseCost;
    public double Overload;

    /// <summary>Whether it is a vehicle that stays at the depot.</summary>
    public readonly bool IsIdle => IsTour && Count == 0;

    public readonly bool IsLate => Duration > MaxDuration;
}
