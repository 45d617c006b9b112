using LrpEngine.Modelling;

namespace LrpEngine.Formats;

/// <summary>
/// The fields of a plan's row, by name and in order, for a format that needs them all before it writes.
/// </summary>
internal sealed class Cells : OrderedDictionary<string, object>, IFieldWriter
{
    public static Cells Of(IPlanRow row)
    {
        Cells cells = [];
        row.Describe(cells);
        return cells;
    }

    public void Number(string name, double value) => this[name] = value;

    public void Text(string name, string value) => this[name] = value;

    public void Ids(string name, IEnumerable<string> ids) => this[name] = ids.ToArray();

    public void Series(string name, IReadOnlyList<double> values) => this[name] = values.ToArray();

    public void Numbers(string name, IEnumerable<(string Id, double Value)> values) => this[name] = values.ToArray();

    public void NumbersByStop(string name, IEnumerable<IEnumerable<(string Id, double Value)>> stops) =>
        this[name] = stops.Select(values => values.ToArray()).ToArray();

    public void Rows(string name, IEnumerable<IPlanRow> rows) => this[name] = rows.Select(Of).ToArray();
}
