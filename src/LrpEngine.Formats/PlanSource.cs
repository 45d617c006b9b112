using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Models.Shared;

namespace LrpEngine.Formats;

internal static class PlanSource
{
    /// <summary>Recognises the form by the content: a folder of CSV files, a workbook, or JSON.</summary>
    /// <exception cref="Tables.InvalidInputException">It cannot be read, or is not a plan.</exception>
    public static StatedPlan Read(string path, Instance problem)
    {
        using var book = Book.Open(path);
        return book is null ? PlanReader.Parse(InputFile.Read(path).Span, path, problem.PlanFields)
            : InputFile.Guarded(path, () => SheetPlan.Read(book, path));
    }
}
