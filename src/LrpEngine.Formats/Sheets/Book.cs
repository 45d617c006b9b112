using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Some sheets: those of a workbook, or the CSV files of a folder.</summary>
internal sealed class Book(IReadOnlyList<Sheet> sheets, IDisposable? owner) : IDisposable
{
    /// <summary>
    /// After a table's name, and before a number, on the sheets that carry on a table which is too long for one.
    /// </summary>
    public const char Continues = '+';

    // A longer number after that sign is part of a name, as in "plan+2030".
    private const int MostPartDigits = 2;

    private const int SignatureLength = 4;

    private static readonly string[] Extensions = [".csv", ".tsv", ".txt"];

    private readonly HashSet<Sheet> taken = [];

    /// <summary>The sheets that no table has taken.</summary>
    public IEnumerable<Sheet> Others => sheets.Except(taken);

    private static ReadOnlySpan<byte> ZipSignature => "PK\u0003\u0004"u8;

    /// <summary>Of the container that holds an .xls workbook, or an encrypted .xlsx one.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>Null for a file that is neither a folder nor a workbook.</summary>
    /// <exception cref="InvalidInputException">It cannot be read.</exception>
    public static Book? Open(string path, TextDecoder decoder) =>
        InputFile.Guarded(path, () => Directory.Exists(path) ? OpenFolder(path, decoder) : OpenWorkbook(path));

    /// <summary>Without the hidden ones and the locks that spreadsheet programs leave.</summary>
    public static IEnumerable<string> CsvFilesIn(string folder) =>
        Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal).Where(IsCsvFile);

    /// <summary>The sheet of a table, in any case and spacing or in the singular, and those that carry it on.</summary>
    public List<Sheet> Take(string table)
    {
        var found = sheets.Where(sheet => IsFor(sheet, table)).ToList();
        var firstParts = found.FindAll(sheet => TableOf(sheet) == sheet.Name);
        if (firstParts is [var first, var second, ..])
        {
            string firstName = Path.GetFileName(first.Place.Sheet ?? first.Place.File);
            throw second.Fatal($"is a second table of {table}, after {Quote.Text(firstName)}; keep one");
        }
        taken.UnionWith(found);
        return found;
    }

    /// <summary>Whether <see cref="Take"/> would give a sheet for the table.</summary>
    public static bool IsFor(Sheet sheet, string table)
    {
        string[] names = [Spelling.Fold(table), Spelling.Fold(Spelling.Singular(table)), .. OtherNames(table)];
        return names.Contains(Spelling.Fold(TableOf(sheet)));
    }

    public bool Has(string table) => sheets.Any(sheet => IsFor(sheet, table));

    /// <summary>The sheet with just this name, in any case.</summary>
    public Sheet? TakeNamed(string name)
    {
        var found = sheets.FirstOrDefault(sheet => sheet.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (found is not null)
            taken.Add(found);
        return found;
    }

    public void Dispose() => owner?.Dispose();

    /// <summary>Folded.</summary>
    private static string[] OtherNames(string table) =>
        table switch
        {
            "distances" => ["distancematrix"],
            "orders" => ["orderlines", "orderhistory"],
            _ => [],
        };

    private static Book OpenFolder(string path, TextDecoder decoder)
    {
        var files = CsvFilesIn(path).Select(file => new CsvSheet(file, () => InputFile.Read(file, decoder)));
        return new([.. files], owner: null);
    }

    private static Book? OpenWorkbook(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length < SignatureLength)
            return null;
        var stream = InputFile.Open(path);

        // What is read from a pipe would be lost to the reader that comes next, so its signature stays blank.
        Span<byte> signature = stackalloc byte[SignatureLength];
        if (stream.CanSeek)
            stream.ReadExactly(signature);
        if (signature.SequenceEqual(ZipSignature))
        {
            var workbook = new Workbook(path, stream);
            return new(workbook.Sheets, workbook);
        }
        stream.Dispose();
        if (signature.SequenceEqual(CompoundFileSignature))
            throw new InvalidInputException(
                path,
                "is an old .xls workbook, or has a password; save it as .xlsx without one"
            );
        return null;
    }

    private static bool IsCsvFile(string file) =>
        Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
        && Path.GetFileName(file)[0] is not ('.' or '~');

    /// <summary>"stops+2" gives stops.</summary>
    private static string TableOf(Sheet sheet)
    {
        if (sheet.Name.Split(Continues) is not [var table, var part])
            return sheet.Name;
        return part.Length <= MostPartDigits && int.TryParse(part, out _) ? table : sheet.Name;
    }
}
