using System.Globalization;
using System.Runtime.CompilerServices;
using System.Xml;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A sheet's <c>c</c> element, as it was saved.</summary>
internal struct CellElement
{
    private string? type;
    private string? value;

    public CellFormat Format { get; private set; }

    /// <summary>Null for a plain value. Empty if it shares another cell's formula.</summary>
    public string? Formula { get; private set; }

    /// <summary>The cells that its formula fills, if that is an array formula or a data table.</summary>
    public CellRange? ArrayRange { get; private set; }

    /// <summary>Whether its formula spills into as many cells as it needs.</summary>
    public bool IsDynamic { get; private set; }

    /// <summary>It leaves the reader on the element's end.</summary>
    public static CellElement Read(XmlReader xml, Workbook book)
    {
        var element = new CellElement
        {
            type = xml["t"],
            Format = xml["s"] is { } style ? book.FormatOf(int.Parse(style)) : default,
            IsDynamic = book.HasDynamicArrays && xml["cm"] is not null,
        };
        if (!xml.IsEmptyElement)
            element.ReadContent(xml);
        return element;
    }

    /// <summary>Null if the cell has no value, not even an empty text.</summary>
    public readonly Cell? SavedValue(Workbook book) =>
        type switch
        {
            // A formula's text.
            "str" => Cell.Of(WorkbookText.Unescape(value ?? ""), isCsv: false),
            _ when value is null => null,
            "s" => Cell.Of(book.SharedText(int.Parse(value)), isCsv: false),
            "inlineStr" => Cell.Of(value, isCsv: false),
            "b" => new(value is "0" or "false" ? "FALSE" : "TRUE"),
            "e" => new(value, Fault: $"holds the error {Quote.Printable(value)}"),
            "d" => new(value, Fault: Cell.IsoDateFault),
            _ => new(Number: double.Parse(value, NumberStyles.Float, CultureInfo.InvariantCulture)),
        };

    /// <summary>
    /// The children are <c>v</c> for a value, <c>f</c> for a formula and <c>is</c> for an inline string.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void ReadContent(XmlReader xml)
    {
        int depth = xml.Depth;
        string openChild = "";
        while (WorkbookPackage.ReadInside(xml, depth))
        {
            switch (xml.NodeType)
            {
                case XmlNodeType.Element when xml.LocalName == "is":
                    value = WorkbookText.Read(xml);
                    break;
                case XmlNodeType.Element:
                    openChild = xml.IsEmptyElement ? "" : xml.LocalName;
                    if (xml.LocalName == "f")
                        StartFormula(xml);
                    break;
                case XmlNodeType.EndElement:
                    openChild = "";
                    break;
                default:
                    if (openChild == "v")
                        value += xml.Value;
                    else if (openChild == "f")
                        Formula += xml.Value;
                    break;
            }
        }
    }

    private void StartFormula(XmlReader xml)
    {
        Formula = "";
        if (xml["t"] is "array" or "dataTable" && xml["ref"] is { } cells)
            ArrayRange = CellRange.Parse(cells);
    }
}
