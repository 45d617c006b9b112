using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search;

/// <summary>A solution of any layer of the <see cref="NetworkSearch"/>.</summary>
internal interface INetworkPlan : ISolution
{
    /// <summary>By the user's ids. It is safe on any thread.</summary>
    StatedPlan ToPlan();
}
