using System.Text.Json;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>
/// A table, built column by column. A column that is blank in all rows is left out. The first rows are plain HTML, and
/// the script pages, sorts and narrows all of them.
/// </summary>
/// <param name="noun">What one row is, such as "route".</param>
internal sealed class TableSection<TRow>(string title, string noun, IEnumerable<TRow> allRows) : Section(title)
{
    // More would slow the opening of every large page.
    private const int MostPlainRows = 1000;

    private readonly List<TRow> rows = [.. allRows.Take(MostRows + 1)];
    private readonly List<Column> columns = [];

    public Func<TRow, Links> LinksOf { get; init; } = _ => default;

    /// <summary>Whether a row is marked in red. One of its cells must say why.</summary>
    public Func<TRow, bool> IsWarning { get; init; } = _ => false;

    public Subject Subject { get; init; }

    public Narrowing Narrowing { get; init; }

    protected override string Kind => "table";

    protected override bool IsEmpty => rows.Count == 0;

    public TableSection<TRow> Text(string name, Func<TRow, string?> text, Link link = Link.None) =>
        Add(new(name, "", text) { Link = link });

    /// <summary>A number that is in words already, such as a time.</summary>
    public TableSection<TRow> Figure(string name, string unit, Func<TRow, string?> text) =>
        Add(new(name, unit, text) { IsNumber = true });

    /// <inheritdoc cref="Wording.Exact"/>
    public TableSection<TRow> Exact(string name, string unit, Func<TRow, double?> value) =>
        Figure(name, unit, row => Wording.Exact(value(row) ?? double.NaN));

    /// <summary>To about three digits, with the same decimals in all rows.</summary>
    public TableSection<TRow> Rounded(string name, string unit, Func<TRow, double?> value)
    {
        int decimals = Wording.DecimalsFor(SizeOf(value));
        return Figure(name, unit, row => Wording.Rounded(value(row) ?? double.NaN, decimals));
    }

    /// <summary>Drivers' sheets leave it out.</summary>
    /// <param name="isChange">Whether it is a difference, and so has a sign.</param>
    public TableSection<TRow> Money(string name, string unit, Func<TRow, double?> value, bool isChange = false)
    {
        int decimals = Wording.MoneyDecimalsFor(SizeOf(value));
        Func<double, int, string> format = isChange ? Wording.Signed : Wording.Rounded;
        return Add(
            new(name, unit, row => format(value(row) ?? double.NaN, decimals)) { IsNumber = true, IsMoney = true }
        );
    }

    public TableSection<TRow> Percent(string name, string unit, Func<TRow, double?> share) =>
        Figure(name, unit, row => Wording.Percent(share(row) ?? double.NaN));

    protected override void WriteBody(Markup html)
    {
        html.Write($"<div class=\"scroll\"><table>\n<thead><tr>");
        foreach (var column in columns)
            html.Write($"<th scope=\"col\" class=\"{column.Class}\">{column.Name} <small>{column.Unit}</small></th>");
        html.Write($"</tr></thead>\n<tbody>\n");
        foreach (var row in rows.Take(MostPlainRows))
            WritePlainRow(html, row);
        html.Write($"</tbody></table></div>\n");
        if (rows.Count > MostPlainRows)
        {
            string first = Wording.Count(MostPlainRows, noun);
            html.Write($"<p class=\"note unscripted\">These are the first {first}. A browser shows the rest.</p>\n");
        }
        if (rows.Count > MostRows)
        {
            string most = Wording.Count(MostRows, noun);
            html.Write($"<p class=\"note\">A page holds the first {most}. The plan's workbook has more.</p>\n");
        }
        html.WriteData("data", WriteData);
    }

    private TableSection<TRow> Add(Column column)
    {
        if (rows.Exists(row => !string.IsNullOrEmpty(column.Text(row))))
            columns.Add(column);
        return this;
    }

    /// <summary>The mean size of a column's numbers, without its zeros.</summary>
    private double SizeOf(Func<TRow, double?> value)
    {
        double sum = 0;
        int count = 0;
        foreach (var row in rows)
        {
            if (value(row) is not { } number || number == 0 || !double.IsFinite(number))
                continue;
            sum += Math.Abs(number);
            count++;
        }
        return sum / Math.Max(1, count);
    }

    private void WritePlainRow(Markup html, TRow row)
    {
        html.Write($"<tr class=\"{(IsWarning(row) ? "late" : "")}\">");
        foreach (var column in columns)
            html.Write($"<td class=\"{column.Class}\">{column.Text(row)}</td>");
        html.Write($"</tr>\n");
    }

    private string TabbedCells(TRow row)
    {
        var cells = new string[columns.Count];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = columns[column].Text(row) ?? "";
        return JsonLists.Tabbed(cells);
    }

    private void WriteData(Utf8JsonWriter json)
    {
        var kept = rows.Take(MostRows);
        json.WriteString("noun", noun);
        json.WriteString("subject", $"{Subject}");
        json.WriteString("narrowing", $"{Narrowing}");
        json.WriteObjects("columns", columns, column => column.Describe(json));
        json.WriteTexts("rows", kept.Select(TabbedCells));
        json.WriteIndexes("warnings", kept.Index().Where(row => IsWarning(row.Item)).Select(row => row.Index));
        Links[] links = [.. kept.Select(LinksOf)];
        WriteLinks("sites", link => link.Site);
        WriteLinks("routes", link => link.Route);
        WriteLinks("days", link => link.Day);

        void WriteLinks(string name, Func<Links, int?> target)
        {
            bool hasAny = Array.Exists(links, link => target(link) is not null);
            json.WriteIndexes(name, hasAny ? links.Select(link => target(link) ?? SiteIndex.None) : []);
        }
    }

    private sealed record Column(string Name, string Unit, Func<TRow, string?> Text)
    {
        public bool IsNumber { get; init; }

        public bool IsMoney { get; init; }

        public Link Link { get; init; }

        public string Class => IsNumber ? "number" : "";

        public void Describe(Utf8JsonWriter json)
        {
            json.WriteString("name", Name);
            json.WriteString("unit", Unit);
            json.WriteBoolean("isNumber", IsNumber);
            json.WriteBoolean("isMoney", IsMoney);
            json.WriteString("link", $"{Link}");
        }
    }
}
