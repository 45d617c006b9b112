using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A field of a table as one sheet gives it, and how the numbers in it are written.</summary>
/// <remarks>It has fields and no properties, because they are read for every cell.</remarks>
internal sealed class SheetColumn(Sheet sheet, Table table, int fieldIndex)
{
    public readonly Sheet Sheet = sheet;
    public readonly Table Table = table;
    public readonly int FieldIndex = fieldIndex;
    public readonly Field Field = table.Schema.Fields[fieldIndex];

    /// <summary>Null unless the field counts in time.</summary>
    public TimeColumn? Time;

    /// <summary>The decimal marks that its numbers have proved so far.</summary>
    public DecimalMarks Shows;

    /// <summary>Whether it has a number other than 0 without a decimal mark, such as 850.</summary>
    public bool HasBareWholes;

    public bool IsCoordinate => Field.IsCoordinate;
}
