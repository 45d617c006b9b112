namespace LrpEngine.Tables;

/// <summary>Collects the faults of one file, so that a user sees several at once.</summary>
internal sealed class Diagnostics(string file)
{
    // More than a screenful mostly repeat one fault.
    private const int MostErrors = 20;

    private readonly List<Diagnostic> errors = [];
    private readonly List<Diagnostic> notes = [];

    public string File => file;

    public IReadOnlyList<Diagnostic> Notes => notes;

    public int ErrorCount => errors.Count;

    /// <summary>
    /// Whether the errors so far are in rows that are marked as faulty, so that the other rows can still be checked.
    /// </summary>
    public bool MayReadOn { get; set; }

    public void Error(Place place, string message, DiagnosticCode code = DiagnosticCode.BadFile)
    {
        if (errors.Count == MostErrors)
            throw Fatal(default, $"there are more errors than these {MostErrors}", code);
        errors.Add(new(code, file, place, message));
    }

    /// <summary>An error after which reading cannot go on, with those before it.</summary>
    public InvalidInputException Fatal(Place place, string message, DiagnosticCode code = DiagnosticCode.BadFile) =>
        new([.. errors, new(code, file, place, message)]);

    /// <summary>
    /// Refuses a problem for which the search would keep too many numbers: one for each row of a table and each of
    /// something else.
    /// </summary>
    public void RequireCells(long rows, string table, int columns, string other, int most)
    {
        if (rows * columns <= most)
            return;
        throw Fatal(
            new(table),
            $"{rows:N0} times {columns:N0} {other} is more than {most:N0}, the most that the engine takes",
            DiagnosticCode.TooLarge
        );
    }

    public void Note(Place place, string message) =>
        notes.Add(new(DiagnosticCode.Unused, file, place, message) { Severity = Severity.Note });

    public void Warn(Place place, string message) =>
        notes.Add(new(DiagnosticCode.Suspicious, file, place, message) { Severity = Severity.Warning });

    /// <summary>
    /// Reads one part of the input. If it cannot be read at all, that is one more error, and the answer is false.
    /// </summary>
    public bool Gather(Func<bool> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException failure) when (errors.Count < MostErrors && failure.Errors is [var only])
        {
            errors.Add(only);
            return false;
        }
    }

    /// <summary>With the same findings so far.</summary>
    public Diagnostics Copy()
    {
        var copy = new Diagnostics(file) { MayReadOn = MayReadOn };
        copy.errors.AddRange(errors);
        copy.notes.AddRange(notes);
        return copy;
    }

    public void ForgetErrors() => errors.Clear();

    /// <summary>For a setting that has been given another value than its file's.</summary>
    public void ForgetNotesOn(string setting) => notes.RemoveAll(note => note.Field == setting);

    /// <summary>To be called before the tables are bound.</summary>
    public void ThrowIfUnreadable()
    {
        if (!MayReadOn)
            ThrowIfAny();
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
            throw new InvalidInputException(errors);
    }
}
