using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Models.Shared;

namespace LrpEngine.Formats;

internal static class PlanSource
{
    /// <summary>Recognises the form by the content: a folder of CSV files, a workbook, or JSON.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan.</exception>
    public static StatedPlan Read(string path, Instance problem)
    {
        using var book = Book.Open(path);
        return book is null ? PlanReader.Parse(InputFile.Read(path).Span, path, problem.PlanFields)
            : InputFile.Guarded(path, () => SheetPlan.Read(book, path));
    }

    /// <summary>For a plan that will be priced anew.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan of the problem's model.</exception>
    public static StatedPlan ReadUnpriced(string path, Instance problem)
    {
        var plan = Read(path, problem) with { Cost = null };
        return plan.Model is { } model && model != problem.Model
            ? throw new InvalidInputException(path, $"is a plan for {Tables.Quote.Text(model)}, not {problem.Model}")
            : plan;
    }
}
