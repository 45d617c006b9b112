using System.Text;
using LrpEngine.Library;
using LrpEngine.Models;

namespace LrpEngine.Formats;

/// <summary>Reads and writes problems, in the forms that the command does.</summary>
public static class ProblemFile
{
    /// <summary>Reads JSON, a workbook, a folder of CSV files or a benchmark file. The content decides which.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a valid problem.</exception>
    public static Problem Read(string path) => Read(path, out _);

    /// <inheritdoc cref="Read(string)"/>
    /// <param name="notes">
    /// What the command would print as notes and warnings, such as a column that is not used.
    /// </param>
    public static Problem Read(string path, out IReadOnlyList<Diagnostic> notes) => Read(path, null, out notes);

    /// <inheritdoc cref="Read(string, out IReadOnlyList{Diagnostic})"/>
    /// <param name="encoding">That of text which is not Unicode. Null means Windows-1252, with a note.</param>
    public static Problem Read(string path, Encoding? encoding, out IReadOnlyList<Diagnostic> notes)
    {
        ArgumentNullException.ThrowIfNull(path);
        List<Diagnostic> found = [];
        var problem = Invariant.Run(() =>
        {
            var tables = ProblemSource.ReadTables(path, new(encoding, found.Add), new() { IsForCopy = true });
            ModelCatalog.Bind(tables);
            found.AddRange(tables.Diagnostics.Notes);
            return ProblemMapping.FromTables(tables);
        });
        notes = Frozen.List(found);
        return problem;
    }

    /// <summary>
    /// Writes a <c>.json</c>, <c>.xlsx</c> or <c>.vrp</c> file, whole or not at all; or CSV files, if the path is a
    /// folder's.
    /// </summary>
    /// <exception cref="InvalidInputException">The problem has faults, or the path cannot be written.</exception>
    public static void Write(string path, Problem problem) =>
        Invariant.Run(() =>
        {
            ArgumentNullException.ThrowIfNull(path);
            var tables = ProblemMapping.ToTables(problem);
            ModelCatalog.Bind(tables);
            using var destination = new Destination(path, FileForms.OfProblem);
            destination.Write(tables);
        });
}
