using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Some sheets: those of a workbook, or the CSV files of a folder.</summary>
internal sealed class Book(IReadOnlyList<Sheet> sheets, IDisposable? owner) : IDisposable
{
    /// <summary>
    /// After a table's name, and before a number, on the sheets that carry on a table which is too long for one.
    /// </summary>
    public const char Continues = '+';

    private static readonly string[] Extensions = [".csv", ".tsv", ".txt"];

    private readonly HashSet<Sheet> taken = [];

    /// <summary>The sheets that no table has taken.</summary>
    public IEnumerable<Sheet> Others => sheets.Except(taken);

    /// <summary>Null for a file that is neither a folder nor a workbook.</summary>
    /// <exception cref="InvalidInputException">It cannot be read.</exception>
    public static Book? Open(string path, TextDecoder decoder) => InputFile.Guarded(path, () =>
        {
            CsvSheet SheetOf(string file) => new(file, () => InputFile.Read(file, decoder));
            if (Directory.Exists(path))
                return new Book([.. CsvFilesIn(path).Select(SheetOf)], null);
            if (!File.Exists(path) || new FileInfo(path).Length < 4)
                return null;
            var stream = InputFile.Open(path);
            Span<byte> start = stackalloc byte[4];
            if (stream.CanSeek)
                stream.ReadExactly(start);
            if (stream.CanSeek && start.SequenceEqual("PK\u0003\u0004"u8))
                return new Workbook(path, stream) is var workbook ? new(workbook.Sheets, workbook) : null;
            bool isOld = stream.CanSeek && start is [0xD0, 0xCF, 0x11, 0xE0];
            stream.Dispose();
            return isOld
                ? throw new InvalidInputException(
                    path,
                    "is an old .xls workbook, or has a password; save it as .xlsx without one"
                )
                : null;
        });

    /// <summary>Without the hidden ones and the locks that spreadsheet programs leave.</summary>
    public static IEnumerable<string> CsvFilesIn(string folder) =>
        Directory
            .EnumerateFiles(folder)
            .Order(StringComparer.Ordinal)
            .Where(file =>
                Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
                && Path.GetFileName(file)[0] is not ('.' or '~')
            );

    /// <summary>The sheet of a table, in any case and spacing or in the singular, and those that carry it on.</summary>
    public List<Sheet> Take(string table)
    {
        string[] names =
        [
            Spelling.Fold(table),
            Spelling.Fold(Spelling.Singular(table)),
            table == "distances" ? "distancematrix" : table,
        ];
        var found = sheets.Where(sheet => names.Contains(Spelling.Fold(TableOf(sheet)))).ToList();
        if (found.FindAll(sheet => TableOf(sheet) == sheet.Name) is [var one, var other, ..])
            throw other.Fatal(
                $"is a second table of {table}, after {Quote.Text(Path.GetFileName(one.Place.Sheet ?? one.Place.File))}; keep one"
            );
        taken.UnionWith(found);
        return found;
    }

    /// <summary>The sheet with just this name, in any case.</summary>
    public Sheet? TakeNamed(string name)
    {
        var found = sheets.FirstOrDefault(sheet => sheet.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (found is not null)
            taken.Add(found);
        return found;
    }

    public void Dispose() => owner?.Dispose();

    private static string TableOf(Sheet sheet) =>
        sheet.Name.Split(Continues) is [var table, var part] && part.Length < 3 && int.TryParse(part, out _)
            ? table
            : sheet.Name;
}
