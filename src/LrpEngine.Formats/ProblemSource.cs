using LrpEngine.Formats.Benchmarks;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Models;
using LrpEngine.Models.Shared;
using LrpEngine.Tables;

namespace LrpEngine.Formats;

/// <summary>A problem, and the notes on its file.</summary>
internal sealed record ProblemSource(Instance Problem, IReadOnlyList<Diagnostic> Notes)
{
    /// <exception cref="InvalidInputException">The file cannot be read, or is not a valid problem.</exception>
    public static ProblemSource Read(string path) => Of(ReadTables(path));

    public static ProblemSource Parse(ReadOnlySpan<byte> utf8, string name) => Of(ParseTables(utf8, new(name)));

    /// <exception cref="InvalidInputException">The tables have faults, those that their reader found among them.</exception>
    public static ProblemSource Of(ProblemTables tables) => new(ModelCatalog.Bind(tables), tables.Diagnostics.Notes);

    /// <summary>Recognises the form by the content: a folder of CSV files, a workbook, or text.</summary>
    public static ProblemTables ReadTables(string path)
    {
        using var book = Book.Open(path);
        if (book is not null) return InputFile.Guarded(path, () => SheetProblem.Read(book, new(path)));
        if (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) && File.Exists(path))
            throw new InvalidInputException(path, "is one table; give the folder that has it, settings.csv and the other tables");
        return ParseTables(InputFile.Read(path).Span, new(path));
    }

    /// <summary>A small problem of a model, to edit.</summary>
    public static ProblemTables Template(string model) =>
        ParseTables(System.Text.Encoding.UTF8.GetBytes(Resources.Text($"{model}.json")), new(model));

    private static ProblemTables ParseTables(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var lines = new TextLines(utf8, diagnostics);
        if (!lines.MoveNext()) throw diagnostics.Fatal(default, "is empty");
        if (lines.Line[0] is (byte)'{' or (byte)'[') return JsonProblem.Read(utf8, diagnostics);
        if (VrplibFormat.Recognises(utf8)) return VrplibFormat.Read(utf8, diagnostics);
        if (!lines.StartsWithNumber)
            throw diagnostics.Fatal(new(Line: lines.Number),
                "is not a workbook, a problem in JSON, or one in the Prodhon, Schneider, VRPLIB, Cordeau or DIMACS format");
        int first = lines.CountWords(), second = lines.MoveNext() ? lines.CountWords() : 0;
        if (first == 4 && second > 2) return DimacsFormat.Read(utf8, diagnostics);
        return first == 4 ? CordeauFormat.Read(utf8, diagnostics) : ProdhonFormat.Read(utf8, diagnostics);
    }
}
