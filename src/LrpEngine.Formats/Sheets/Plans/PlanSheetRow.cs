using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A row of one of a plan's tables.</summary>
internal readonly record struct PlanSheetRow(Table Table, int Index)
{
    public static IEnumerable<PlanSheetRow> AllOf(Table table) =>
        Enumerable.Range(0, table.Rows).Select(row => new PlanSheetRow(table, row));

    /// <summary>Null for a blank cell, or for a column that the plan's format version lacks.</summary>
    public double? Number(string field) => Table.NumbersIfAny(field)[Index];

    /// <summary>Empty for a blank cell.</summary>
    public string Text(string field) => Table.Texts(field).At(Index);

    /// <summary>Null for a blank cell, or in a plan whose format version has no days.</summary>
    public string? Day => Table.Schema.IndexOf("day") >= 0 && Text("day") is { Length: > 0 } day ? day : null;

    public void Error(string field, string message, DiagnosticCode code) => Table.Error(Index, field, message, code);
}
