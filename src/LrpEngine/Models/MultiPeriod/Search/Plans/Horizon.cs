using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// What a problem of several periods adds to its <see cref="Network"/>. Periods count from 0 here. A customer's level
/// is all that has been delivered to it so far, and its rows have a number for each period.
/// </summary>
internal sealed class Horizon
{
    /// <summary>How far a sum may pass a limit, as a part of it: a tenth of what the checker allows.</summary>
    public const double Tolerance = 1e-10;

    public required Network Network { get; init; }

    public required int Periods { get; init; }

    public required DeliveryBounds Bounds { get; init; }

    /// <summary>What a unit delivered in a period costs to hold until the horizon ends.</summary>
    public required Rows Rates { get; init; }

    /// <summary>The customers' holding cost without any delivery. It is negative where they would run short.</summary>
    public required double BaseCost { get; init; }

    public required DepotTerms[] Depots { get; init; }

    public required DeliveryRule Rule { get; init; }

    /// <summary>For each vehicle of a depot's busiest period.</summary>
    public required double FleetCost { get; init; }

    /// <summary>What driving a unit of distance costs.</summary>
    public required double PerLength { get; init; }

    public required Scales Scales { get; init; }

    /// <summary>What holding a unit for a period typically costs.</summary>
    public required double UsualHolding { get; init; }

    /// <summary>
    /// In steps' costs, a temperature at which a chain tells apart plans that differ only in their stock.
    /// </summary>
    public required double FineTemperature { get; init; }

    /// <summary>How many steps of a one-period chain take as long as a step here, roughly.</summary>
    public double StepWeight => 1 + Periods / 2.0;

    [MethodImpl(Compile.Inline)]
    public bool NeedsVisit(int customer) => Bounds.Needed[customer][^1] > 0;
}
