using LrpEngine.Formats.Benchmarks;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats;

/// <summary>Reads a plan in any of its forms.</summary>
internal static class PlanSource
{
    /// <summary>Recognises the form by the content: a folder of CSV files, a workbook, a .sol file, or JSON.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan.</exception>
    public static StatedPlan Read(string path, Instance instance, TextDecoder decoder)
    {
        using var book = Book.Open(path, decoder);
        if (book is not null)
            return InputFile.Guarded(path, () => SheetPlan.Read(book, path, instance, decoder.Note));
        var utf8 = InputFile.Read(path, decoder);
        return SolReader.Recognises(utf8)
            ? SolReader.Parse(utf8, path, instance)
            : PlanReader.Parse(utf8, path, instance);
    }

    /// <summary>For a plan that will be priced anew.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan of the problem's model.</exception>
    public static StatedPlan ReadUnpriced(string path, Instance instance, TextDecoder decoder)
    {
        var plan = Read(path, instance, decoder) with { Cost = null };
        if (plan.Model is { } model && model != instance.Model)
            throw new InvalidInputException(path, $"is a plan for {Quote.Text(model)}, not {instance.Model}");
        return plan;
    }
}
