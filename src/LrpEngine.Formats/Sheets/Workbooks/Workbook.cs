using System.IO.Compression;
using System.IO.Packaging;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>An <c>.xlsx</c> file, whose sheets are streamed.</summary>
/// <remarks>
/// The libraries that read workbooks either load them whole, or give a cell with an error or without a saved value as a
/// blank one, which would turn a broken capacity into an unlimited one.
/// </remarks>
internal sealed partial class Workbook : IDisposable
{
    public const long MostUnpacked = 1L << 30;
    public const long MostOtherBytes = 32L << 20;

    private const long MostTextBytes = 256L << 20;
    private const int MostParts = 10_000;
    private const int MostRatio = 200;
    private const int MostDepth = 64;

    // ClosedXML loads a workbook whole, at about a second and 15 MB of memory for each 5 MB of it.
    private const long MostCalculatedBytes = 32L << 20;

    private static readonly Uri Root = new("/", UriKind.Relative);

    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly ZipArchive zip;
    private readonly string path;

    /// <exception cref="InvalidInputException">It is not a workbook, or is too large.</exception>
    public Workbook(string path, Stream stream)
    {
        this.path = path;
        try
        {
            zip = new(stream, ZipArchiveMode.Read);
            RequireSize(stream.Length);
            foreach (var entry in zip.Entries)
                parts.TryAdd(Uri.UnescapeDataString($"/{entry.FullName}"), entry);
            if (
                Links(Root, "officeDocument") is not [{ Part: var main }, ..]
                || EntryOf(main)?.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) != true
            )
                throw new InvalidInputException(path, "is not an Excel workbook; save it as .xlsx");
            foreach (var (_, part) in Links(main, "sharedStrings"))
                Texts = [.. Elements(part, MostTextBytes, "si").Select(ReadText)];
            foreach (var (_, part) in Links(main, "styles"))
                Formats = ReadFormats(part);
            HasDynamicArrays = Links(main, "sheetMetadata").Count > 0;
            IsFrom1904 = Elements(main, MostOtherBytes, "workbookPr").Any(xml => xml["date1904"] is "1" or "true");
            var trust = TrustIn(main);
            Formulas = new(trust, () => Calculate(trust));
            var sheets = Links(main, "worksheet").ToLookup(link => link.Id, link => link.Part);
            foreach (var xml in Elements(main, MostOtherBytes, "sheet"))
            {
                if (xml["name"] is { } name && sheets[AttributeOf(xml, "id")].FirstOrDefault() is { } part)
                    Sheets.Add(new WorkbookSheet(this, new(path, Quote.Printable(name)), name, part));
            }
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            throw new InvalidInputException(path, "is damaged, or is not an .xlsx workbook");
        }
    }

    public List<Sheet> Sheets { get; } = [];

    public string[] Texts { get; } = [];

    /// <summary>By a cell's style.</summary>
    public CellFormat[] Formats { get; } = [];

    public bool IsFrom1904 { get; }

    /// <summary>Whether it may have formulas that spill into as many cells as they need.</summary>
    public bool HasDynamicArrays { get; }

    public Formulas Formulas { get; }

    public static void RequireDepth(XmlReader xml)
    {
        if (xml.Depth > MostDepth)
            throw new XmlException();
    }

    public static bool IsDamage(Exception failure) =>
        failure
            is XmlException
                or InvalidDataException
                or FormatException
                or OverflowException
                or NotSupportedException;

    /// <summary>
    /// The text of a string item, without its phonetic guides. It leaves the reader on the item's end.
    /// </summary>
    public static string ReadText(XmlReader xml)
    {
        var text = new StringBuilder();
        int depth = xml.Depth;
        bool isText = false;
        for (bool isGuide = false, isEmpty = xml.IsEmptyElement; !isEmpty && xml.Read() && xml.Depth > depth; )
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                isGuide = xml.Depth == depth + 1 ? xml.LocalName == "rPh" : isGuide;
                isText = xml.LocalName == "t" && !xml.IsEmptyElement;
            }
            else if (xml.NodeType == XmlNodeType.EndElement)
                isText = false;
            else if (isText && !isGuide)
                text.Append(xml.Value);
        }
        return Unescaped(text.ToString());
    }

    public static string Unescaped(string text) =>
        text.Contains("_x", StringComparison.Ordinal)
            ? Escape().Replace(text, match => $"{(char)Convert.ToInt32(match.Groups[1].Value, 16)}")
            : text;

    /// <summary>Stops at each element of a part that has one of the names.</summary>
    public IEnumerable<XmlReader> Elements(Uri part, long mostBytes, params string[] names)
    {
        var entry = EntryOf(part) ?? throw new InvalidDataException();
        if (entry.Length > mostBytes)
            throw TooLarge($"its part {Quote.Text(entry.FullName)} unpacks to more than {mostBytes >> 20} MiB");
        using var xml = XmlReader.Create(
            entry.Open(),
            new()
            {
                CloseInput = true,
                IgnoreComments = true,
                DtdProcessing = DtdProcessing.Prohibit,
                CheckCharacters = false,
            }
        );
        while (xml.Read())
        {
            RequireDepth(xml);
            if (xml.NodeType == XmlNodeType.Element && names.Contains(xml.LocalName))
                yield return xml;
        }
    }

    /// <summary>The parts of one type that a part links to.</summary>
    public List<(string? Id, Uri Part)> Links(Uri source, string type)
    {
        try
        {
            var list = PackUriHelper.GetRelationshipPartUri(source);
            if (EntryOf(list) is null)
                return [];
            Uri Resolve(string? target) => PackUriHelper.ResolvePartUri(source, new(target ?? "", UriKind.Relative));
            return
            [
                .. Elements(list, MostOtherBytes, "Relationship")
                    .Where(xml => xml["Type"]?.Split('/')[^1] == type)
                    .Select(xml => (xml["Id"], Resolve(xml["Target"]))),
            ];
        }
        catch (ArgumentException failure)
        {
            throw new InvalidDataException(null, failure);
        }
    }

    public void Dispose() => zip.Dispose();

    /// <summary>How a workbook spells a character that XML cannot hold.</summary>
    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private static string? AttributeOf(XmlReader xml, string localName)
    {
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == localName)
                return xml.Value;
        }
        return null;
    }

    /// <summary>An entry cannot give more bytes than it declares, so the directory is enough to judge by.</summary>
    private void RequireSize(long packed)
    {
        if (zip.Entries.Count > MostParts)
            throw TooLarge($"it has more than {MostParts:N0} parts");
        double unpacked = zip.Entries.Sum(entry => (double)entry.Length);
        if (unpacked > MostUnpacked)
            throw TooLarge("it unpacks to more than 1 GiB");
        if (unpacked > MostOtherBytes && unpacked > MostRatio * packed)
            throw TooLarge($"it unpacks to more than {MostRatio} times its size");
    }

    private InvalidInputException TooLarge(string cause) =>
        new(path, $"is too large: {cause}, the most that the engine reads");

    private ZipArchiveEntry? EntryOf(Uri part) => parts.GetValueOrDefault(Uri.UnescapeDataString(part.OriginalString));

    private SavedValues TrustIn(Uri main)
    {
        // XlsxWriter passes for Excel 2007, and openpyxl gives the same number.
        const string Excel2007 = "124519";
        bool isExcel = false;
        foreach (var xml in Elements(main, MostOtherBytes, "fileVersion", "calcPr"))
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
        if (zip.Entries.Sum(entry => entry.Length) > MostCalculatedBytes)
            return Calculation.Impossible("the workbook is too large for the engine to work it out");
        return HasDynamicArrays && trust == SavedValues.Stale
            ? Calculation.Impossible("the engine cannot work out a workbook with dynamic arrays")
            : Calculation.Of(path);
    }

    private CellFormat[] ReadFormats(Uri part)
    {
        Dictionary<int, CellFormat> own = [];
        List<CellFormat> formats = [];
        string section = "";
        foreach (var xml in Elements(part, MostOtherBytes, "numFmt", "cellXfs", "cellStyleXfs", "dxfs", "xf"))
        {
            int id = int.Parse(xml["numFmtId"] ?? "0");
            if (xml.LocalName == "numFmt")
                own.TryAdd(id, CellFormat.Of(xml["formatCode"] ?? ""));
            else if (xml.LocalName != "xf")
                section = xml.LocalName;
            else if (section == "cellXfs")
                formats.Add(own.GetValueOrDefault(id, CellFormat.Of(id)));
        }
        return [.. formats];
    }
}
