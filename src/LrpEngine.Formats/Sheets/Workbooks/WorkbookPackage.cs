using System.IO.Compression;
using System.IO.Packaging;
using System.Runtime.CompilerServices;
using System.Xml;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A link from one part of a package to another.</summary>
internal readonly record struct PartLink(string? Id, Uri Part);

/// <summary>The zip of XML parts that an <c>.xlsx</c> file is. It bounds what a small file can unpack to.</summary>
internal sealed class WorkbookPackage : IDisposable
{
    /// <summary>For the whole package, and so for any one sheet.</summary>
    public const long MostUnpackedBytes = 1L << 30;

    /// <summary>For a part that only describes the workbook, such as its styles or links.</summary>
    public const long MostMetadataBytes = 32L << 20;

    // Real workbooks stay far below these three; a file that passes one would only use up memory or time.
    private const int MostParts = 10_000;
    private const int MostCompressionRatio = 200;
    private const int MostDepth = 64;

    /// <summary>How much of a part is searched at a time.</summary>
    public const int SearchBlockBytes = 1 << 16;

    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly ZipArchive zip;
    private readonly string path;

    /// <exception cref="InvalidInputException">It is too large.</exception>
    public WorkbookPackage(string path, Stream stream)
    {
        this.path = path;
        zip = new(stream, ZipArchiveMode.Read);
        RequireSize(stream.Length);
        foreach (var entry in zip.Entries)
            parts.TryAdd(Uri.UnescapeDataString($"/{entry.FullName}"), entry);
    }

    public static Uri Root => new("/", UriKind.Relative);

    /// <summary>An entry cannot give more bytes than it declares, so the directory is enough to judge by.</summary>
    public double UnpackedBytes => zip.Entries.Sum(entry => (double)entry.Length);

    /// <summary>
    /// Whether an exception is one by which the zip, the XML or a value in it turns out to be broken.
    /// </summary>
    public static bool IsDamage(Exception failure) =>
        failure
            is XmlException
                or InvalidDataException
                or FormatException
                or OverflowException
                or NotSupportedException;

    /// <summary>Moves to the next node inside the element at a depth. False at that element's end.</summary>
    [MethodImpl(Compile.Inline)]
    public static bool ReadInside(XmlReader xml, int depth)
    {
        if (!xml.Read() || xml.Depth <= depth)
            return false;
        RequireDepth(xml);
        return true;
    }

    public bool IsXml(Uri part) => EntryOf(part)?.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Stops at each element of a part that has one of the names.</summary>
    public IEnumerable<XmlReader> Elements(Uri part, long mostBytes, params string[] names)
    {
        var settings = new XmlReaderSettings
        {
            CloseInput = true,
            IgnoreComments = true,
            DtdProcessing = DtdProcessing.Prohibit,
            CheckCharacters = false,
        };
        using var xml = XmlReader.Create(Open(part, mostBytes), settings);
        while (xml.Read())
        {
            RequireDepth(xml);
            if (xml.NodeType == XmlNodeType.Element && names.Contains(xml.LocalName))
                yield return xml;
        }
    }

    /// <summary>
    /// False only if a part has no element of this name. It searches the bytes, which is many times faster than to
    /// parse them. XML has no way to escape a name, so in UTF-8 it stands there as it is.
    /// </summary>
    public bool MayHaveElement(Uri part, ReadOnlySpan<byte> name)
    {
        using var stream = Open(part, MostUnpackedBytes);

        // Each block begins with the end of the one before, in case the name lies across both.
        int overlap = name.Length - 1;
        var buffer = new byte[SearchBlockBytes + overlap];
        int carried = 0;
        while (true)
        {
            int read = stream.ReadAtLeast(
                buffer.AsSpan(carried, SearchBlockBytes),
                SearchBlockBytes,
                throwOnEndOfStream: false
            );
            var block = buffer.AsSpan(0, carried + read);
            bool isUtf16Or32 = block.Contains((byte)0);
            if (isUtf16Or32 || block.IndexOf(name) >= 0)
                return true;
            if (read < SearchBlockBytes)
                return false;
            block[^overlap..].CopyTo(buffer);
            carried = overlap;
        }
    }

    /// <summary>The parts of one type that a part links to.</summary>
    public List<PartLink> Links(Uri source, string type)
    {
        try
        {
            var list = PackUriHelper.GetRelationshipPartUri(source);
            if (EntryOf(list) is null)
                return [];
            List<PartLink> links = [];
            foreach (var xml in Elements(list, MostMetadataBytes, "Relationship"))
            {
                if (xml["Type"]?.Split('/')[^1] != type)
                    continue;
                var target = new Uri(xml["Target"] ?? "", UriKind.Relative);
                links.Add(new(xml["Id"], PackUriHelper.ResolvePartUri(source, target)));
            }
            return links;
        }
        catch (ArgumentException failure)
        {
            throw new InvalidDataException(null, failure);
        }
    }

    public void Dispose() => zip.Dispose();

    private static void RequireDepth(XmlReader xml)
    {
        if (xml.Depth > MostDepth)
            throw new XmlException();
    }

    private Stream Open(Uri part, long mostBytes)
    {
        var entry = EntryOf(part) ?? throw new InvalidDataException();
        if (entry.Length > mostBytes)
            throw TooLarge($"its part {Quote.Text(entry.FullName)} unpacks to more than {mostBytes >> 20} MiB");
        return entry.Open();
    }

    private void RequireSize(long packed)
    {
        if (zip.Entries.Count > MostParts)
            throw TooLarge($"it has more than {MostParts:N0} parts");
        double unpacked = UnpackedBytes;
        if (unpacked > MostUnpackedBytes)
            throw TooLarge("it unpacks to more than 1 GiB");
        if (unpacked > MostMetadataBytes && unpacked > MostCompressionRatio * packed)
            throw TooLarge($"it unpacks to more than {MostCompressionRatio} times its size");
    }

    private InvalidInputException TooLarge(string cause) =>
        new(path, $"is too large: {cause}, the most that the engine reads");

    private ZipArchiveEntry? EntryOf(Uri part) => parts.GetValueOrDefault(Uri.UnescapeDataString(part.OriginalString));
}
