using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>What VRPLIB's solution format has no place for.</summary>
internal static class SolLimits
{
    /// <summary>Why a <c>.sol</c> file cannot hold the network of a problem's plans, or null if it can.</summary>
    public static string? Objection(Instance instance)
    {
        string? lacking = instance switch
        {
            LocationRoutingInstance { Calendar: not null } => "days",
            LocationRoutingInstance { NewDepots: not null } => "new depots",
            LocationRoutingInstance { Plants.Count: > 0 } => "trunk routes",
            _ => null,
        };
        return lacking is null
            ? null
            : $"a .sol file has no {lacking}, which a plan of this problem needs; use JSON, a workbook or CSV files";
    }
}
