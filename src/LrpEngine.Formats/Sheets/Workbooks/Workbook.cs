using System.Xml;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>An <c>.xlsx</c> file: what its sheets share. The sheets themselves are streamed.</summary>
/// <remarks>
/// The libraries that read workbooks either load them whole, or give a cell with an error or without a saved value as a
/// blank one, which would turn a broken capacity into an unlimited one.
/// </remarks>
internal sealed class Workbook : IDisposable
{
    // The shared texts are all held in memory.
    private const long MostTextBytes = 256L << 20;

    // ClosedXML loads a workbook whole, at about a second and 15 MB of memory for each 5 MB of it.
    private const long MostCalculatedBytes = 32L << 20;

    private readonly string path;
    private readonly string[] sharedTexts = [];
    private readonly CellFormat[] formatOfStyle = [];

    /// <exception cref="InvalidInputException">It is not a workbook, or is too large.</exception>
    public Workbook(string path, Stream stream)
    {
        this.path = path;
        try
        {
            Package = new(path, stream);
            var main = FindMainPart();
            foreach (var link in Package.Links(main, "sharedStrings"))
                sharedTexts = [.. Package.Elements(link.Part, MostTextBytes, "si").Select(WorkbookText.Read)];
            foreach (var link in Package.Links(main, "styles"))
                formatOfStyle = ReadFormats(link.Part);
            HasDynamicArrays = Package.Links(main, "sheetMetadata").Count > 0;
            IsFrom1904 = Metadata(main, "workbookPr").Any(xml => xml["date1904"] is "1" or "true");
            var trust = ReadTrust(main);
            Formulas = new(trust, () => Calculate(trust));
            Sheets = ReadSheets(main);
        }
        catch (Exception failure) when (WorkbookPackage.IsDamage(failure))
        {
            throw new InvalidInputException(path, "is damaged, or is not an .xlsx workbook");
        }
    }

    public WorkbookPackage Package { get; }

    public List<Sheet> Sheets { get; }

    /// <summary>Whether its dates count days from 1904, rather than from 1900.</summary>
    public bool IsFrom1904 { get; }

    /// <summary>Whether it may have formulas that spill into as many cells as they need.</summary>
    public bool HasDynamicArrays { get; }

    public Formulas Formulas { get; }

    public string SharedText(int index) =>
        (uint)index < sharedTexts.Length ? sharedTexts[index] : throw new InvalidDataException();

    public CellFormat FormatOf(int style) => (uint)style < formatOfStyle.Length ? formatOfStyle[style] : default;

    public void Dispose() => Package.Dispose();

    /// <summary>In any namespace, which the reader's indexer would need to be told.</summary>
    private static string? AttributeOf(XmlReader xml, string localName)
    {
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == localName)
                return xml.Value;
        }
        return null;
    }

    private IEnumerable<XmlReader> Metadata(Uri part, params string[] names) =>
        Package.Elements(part, WorkbookPackage.MostMetadataBytes, names);

    private Uri FindMainPart()
    {
        var links = Package.Links(WorkbookPackage.Root, "officeDocument");
        if (links.Count == 0 || !Package.IsXml(links[0].Part))
            throw new InvalidInputException(path, "is not an Excel workbook; save it as .xlsx");
        return links[0].Part;
    }

    private List<Sheet> ReadSheets(Uri main)
    {
        var partsById = Package.Links(main, "worksheet").ToLookup(link => link.Id, link => link.Part);
        List<Sheet> sheets = [];
        foreach (var xml in Metadata(main, "sheet"))
        {
            string? name = xml["name"];
            var part = partsById[AttributeOf(xml, "id")].FirstOrDefault();
            if (name is not null && part is not null)
                sheets.Add(new WorkbookSheet(this, new(path, Quote.Printable(name)), name, part));
        }
        return sheets;
    }

    private SavedValues ReadTrust(Uri main)
    {
        // XlsxWriter passes for Excel 2007, and openpyxl gives the same number.
        const string Excel2007 = "124519";
        bool isExcel = false;
        foreach (var xml in Metadata(main, "fileVersion", "calcPr"))
        {
            if (xml.LocalName == "fileVersion")
                isExcel = xml["appName"] == "xl";
            else if (xml["fullCalcOnLoad"] is "1" or "true")
                return SavedValues.Stale;
            else if (xml["calcId"] == Excel2007)
                return xml["calcOnSave"] is "0" or "false" ? SavedValues.Stale : SavedValues.Unproven;
        }
        return isExcel ? SavedValues.Current : SavedValues.Unproven;
    }

    private Calculation Calculate(SavedValues trust)
    {
        if (Package.UnpackedBytes > MostCalculatedBytes)
            return Calculation.Impossible("the workbook is too large for the engine to work it out");
        if (HasDynamicArrays && trust == SavedValues.Stale)
            return Calculation.Impossible("the engine cannot work out a workbook with dynamic arrays");
        return Calculation.Of(path);
    }

    /// <summary>A cell's style is an index into the <c>xf</c> elements of the section <c>cellXfs</c>.</summary>
    private CellFormat[] ReadFormats(Uri styles)
    {
        Dictionary<int, CellFormat> custom = [];
        List<CellFormat> formats = [];
        string section = "";
        foreach (var xml in Metadata(styles, "numFmt", "cellXfs", "cellStyleXfs", "dxfs", "xf"))
        {
            int id = int.Parse(xml["numFmtId"] ?? "0");
            if (xml.LocalName == "numFmt")
                custom.TryAdd(id, CellFormat.OfCode(xml["formatCode"] ?? ""));
            else if (xml.LocalName != "xf")
                section = xml.LocalName;
            else if (section == "cellXfs")
                formats.Add(custom.GetValueOrDefault(id, CellFormat.BuiltIn(id)));
        }
        return [.. formats];
    }
}
