using LrpEngine.Formats.Benchmarks;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;

namespace LrpEngine.Formats;

internal static class PlanSource
{
    /// <summary>Recognises the form by the content: a folder of CSV files, a workbook, a .sol file, or JSON.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan.</exception>
    public static StatedPlan Read(string path, Instance problem, TextDecoder decoder)
    {
        using var book = Book.Open(path, decoder);
        if (book is not null)
            return InputFile.Guarded(path, () => SheetPlan.Read(book, path, decoder.Note));
        var utf8 = InputFile.Read(path, decoder);
        return SolReader.Recognises(utf8)
            ? SolReader.Parse(utf8, path, problem)
            : PlanReader.Parse(utf8, path, problem.PlanFields);
    }

    /// <summary>For a plan that will be priced anew.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan of the problem's model.</exception>
    public static StatedPlan ReadUnpriced(string path, Instance problem, TextDecoder decoder)
    {
        var plan = Read(path, problem, decoder) with { Cost = null };
        return plan.Model is { } model && model != problem.Model
            ? throw new InvalidInputException(path, $"is a plan for {Tables.Quote.Text(model)}, not {problem.Model}")
            : plan;
    }
}
