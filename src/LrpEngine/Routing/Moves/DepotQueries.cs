using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// What an insertion asks of a depot. Ties and charges by load take calls, and a call in a loop pushes its figures out
/// of their registers even if it is never made. So the loops are compiled once with them and once without.
/// </summary>
internal interface IDepotQueries
{
    static abstract bool MayServe(Network network, int depot, int customer);

    /// <inheritdoc cref="DepotLedger.PriceOf"/>
    static abstract double PriceOf(
        DepotLedger depots,
        int depot,
        double demand,
        double shadowShare,
        bool waivesFixed = false
    );
}

internal static class DepotQueries
{
    /// <summary>For a customer who is tied to no depot, where depots do not charge by load.</summary>
    public readonly struct Plain : IDepotQueries
    {
        [MethodImpl(Compile.Inline)]
        public static bool MayServe(Network network, int depot, int customer) => true;

        [MethodImpl(Compile.Inline)]
        public static double PriceOf(
            DepotLedger depots,
            int depot,
            double demand,
            double shadowShare,
            bool waivesFixed
        ) => depots[depot].PriceOf(demand, shadowShare);
    }

    public readonly struct Any : IDepotQueries
    {
        [MethodImpl(Compile.Inline)]
        public static bool MayServe(Network network, int depot, int customer) => network.MayServe(depot, customer);

        [MethodImpl(Compile.Inline)]
        public static double PriceOf(
            DepotLedger depots,
            int depot,
            double demand,
            double shadowShare,
            bool waivesFixed
        ) => depots.PriceOf(depot, demand, shadowShare, waivesFixed);
    }
}
