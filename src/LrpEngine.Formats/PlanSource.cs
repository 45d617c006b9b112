using LrpEngine.Formats.Benchmarks;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats;

/// <summary>
/// A saved plan in any of its forms. Its scenario can be read first, since that decides the problem which the rest is
/// read by.
/// </summary>
internal sealed class PlanSource : IDisposable
{
    private readonly TextDecoder decoder;

    // Null for a plan that is text. That is kept, because a pipe can be read only once.
    private readonly Book? book;
    private readonly ReadOnlyMemory<byte> text;

    /// <summary>Recognises the form by the content: a folder of CSV files, a workbook, a .sol file, or JSON.</summary>
    /// <exception cref="InvalidInputException">It cannot be read.</exception>
    public PlanSource(string path, TextDecoder decoder)
    {
        Path = path;
        this.decoder = decoder;
        book = Book.Open(path, decoder);
        if (book is null)
            text = InputFile.Read(path, decoder);
    }

    public string Path { get; }

    /// <summary>The what-if options that it was solved with.</summary>
    /// <exception cref="InvalidInputException">They cannot be read.</exception>
    public Scenario Scenario => field ??= InputFile.Guarded(Path, ReadScenario);

    private SettingsSheet[] Summaries =>
        field ??= [.. (book?.Take(FileForms.PlanMarker) ?? []).Select(sheet => new SettingsSheet(sheet))];

    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan.</exception>
    public StatedPlan Read(Instance instance)
    {
        if (book is not null)
            return InputFile.Guarded(Path, () => SheetPlan.Read(book, Summaries, Path, instance, decoder.Note));
        return SolReader.Recognises(text.Span)
            ? SolReader.Parse(text.Span, Path, instance)
            : PlanReader.Parse(text.Span, Path, instance);
    }

    /// <summary>For a plan that will be priced anew.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, or is not a plan of the problem's model.</exception>
    public StatedPlan ReadUnpriced(Instance instance)
    {
        var plan = Read(instance) with { Cost = null };
        if (plan.Model is { } model && model != instance.Model)
            throw new InvalidInputException(Path, $"is a plan for {Quote.Text(model)}, not {instance.Model}");
        return plan;
    }

    public void Dispose() => book?.Dispose();

    private Scenario ReadScenario()
    {
        if (book is not null)
            return SavedScenario.Read(Summaries, Path);
        return SolReader.Recognises(text.Span) ? Scenario.None : SavedScenario.Read(text.Span, Path);
    }
}
