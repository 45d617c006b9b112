using System.Runtime.InteropServices;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>Memory for one number for each depot of a layout, which every step uses again.</summary>
internal readonly struct DepotColumn(Siting siting)
{
    private readonly List<double> numbers = new(siting.DepotRoom);

    /// <summary>Zeros for a layout's depots, in place of those that it gave last.</summary>
    public Span<double> Cleared(Layout layout)
    {
        CollectionsMarshal.SetCount(numbers, layout.Depots.Length);
        var column = CollectionsMarshal.AsSpan(numbers);
        column.Clear();
        return column;
    }
}
