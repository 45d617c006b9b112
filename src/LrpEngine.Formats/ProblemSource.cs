using LrpEngine.Formats.Benchmarks;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Formats;

/// <summary>A problem, and the notes on its file.</summary>
internal sealed record ProblemSource(Instance Problem, IReadOnlyList<Diagnostic> Notes)
{
    /// <exception cref="InvalidInputException">The file cannot be read, or is not a valid problem.</exception>
    public static ProblemSource Read(string path) => Of(ReadTables(path));

    public static ProblemSource Parse(ReadOnlySpan<byte> utf8, string name) => Of(ParseTables(utf8, new(name), new()));

    /// <exception cref="InvalidInputException">
    /// The tables have faults, those that their reader found among them.
    /// </exception>
    public static ProblemSource Of(ProblemTables tables) => new(ModelCatalog.Bind(tables), tables.Diagnostics.Notes);

    /// <summary>Recognises the form by the content: a folder of CSV files, a workbook, or text.</summary>
    public static ProblemTables ReadTables(string path, TextDecoder? decoder = null, ReadOptions? options = null)
    {
        options ??= new();
        decoder ??= TextDecoder.Silent;
        using var book = Book.Open(path, decoder);
        if (book is not null)
            return InputFile.Guarded(path, () => SheetProblem.Read(book, new(path), options));
        if (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) && File.Exists(path))
        {
            throw new InvalidInputException(
                path,
                "is one table; give the folder that has it, settings.csv and the other tables"
            );
        }
        return ParseTables(InputFile.Read(path, decoder), new(path), options);
    }

    /// <summary>A small problem of a model, to edit.</summary>
    public static ProblemTables Template(string model) =>
        ParseTables(ModelCatalog.Named(model).Template(), new(model), new());

    /// <summary>The one error for such a file, in place of what a reader of another format made of it.</summary>
    public static InvalidInputException UnknownFormat(Diagnostics diagnostics)
    {
        diagnostics.ForgetErrors();
        return diagnostics.Fatal(
            default,
            "is not a problem in a known format; those are the engine's JSON, a workbook, "
                + "a folder of CSV files, and the Prodhon, Schneider, VRPLIB, Solomon, Cordeau and DIMACS formats"
        );
    }

    private static ProblemTables ParseTables(ReadOnlySpan<byte> utf8, Diagnostics diagnostics, ReadOptions options)
    {
        var lines = new TextLines(utf8, diagnostics);
        if (!lines.MoveNext())
            throw diagnostics.Fatal(default, "is empty");
        if (StartsJson(lines.Line))
            return JsonProblem.Read(utf8, diagnostics, options);
        if (VrplibFormat.Recognises(utf8))
            return VrplibFormat.Read(utf8, diagnostics);
        if (SolomonFormat.Recognises(utf8))
            return SolomonFormat.Read(utf8, diagnostics);
        if (!lines.StartsWithNumber || lines.Line.ContainsAny(",;"u8))
            throw UnknownFormat(diagnostics);
        return ReadNumbers(utf8, lines, diagnostics);
    }

    /// <summary>With a bracket, or with a comment.</summary>
    private static bool StartsJson(ReadOnlySpan<byte> line) =>
        line.StartsWith("{"u8) || line.StartsWith("["u8) || line.StartsWith("//"u8) || line.StartsWith("/*"u8);

    /// <summary>These formats have no keyword, and are known by how many numbers their first two lines have.</summary>
    /// <param name="lines">At the first line.</param>
    private static ProblemTables ReadNumbers(ReadOnlySpan<byte> utf8, TextLines lines, Diagnostics diagnostics)
    {
        int first = lines.CountWords();
        int second = lines.MoveNext() ? lines.CountWords() : 0;
        return (first, second) switch
        {
            (4, 0 or 2) => CordeauFormat.Read(utf8, diagnostics),
            (4, 6) => DimacsFormat.Read(utf8, diagnostics),
            (1, 0 or 1) => ProdhonFormat.Read(utf8, diagnostics),
            _ => ReadReflowedProdhon(utf8, diagnostics),
        };
    }

    /// <summary>Prodhon's numbers may be laid out in any way, but then only their count shows the format.</summary>
    private static ProblemTables ReadReflowedProdhon(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        try
        {
            return ProdhonFormat.Read(utf8, diagnostics);
        }
        catch (InvalidInputException)
        {
            throw UnknownFormat(diagnostics);
        }
    }
}
