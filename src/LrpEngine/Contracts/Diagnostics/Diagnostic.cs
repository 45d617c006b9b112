namespace LrpEngine;

/// <summary>A fault in an input, or a note on it.</summary>
public sealed record Diagnostic
{
    internal Diagnostic(DiagnosticCode code, string file, Place place, string message)
    {
        Code = code;
        File = file;
        Place = place;
        Message = message;
    }

    /// <summary>Its kind, for a program to act on.</summary>
    public DiagnosticCode Code { get; }

    /// <summary>How much it matters.</summary>
    public Severity Severity { get; internal init; } = Severity.Error;

    /// <summary>The file's path; empty for a problem that was built in code.</summary>
    public string File { get; }

    /// <summary>As files name it, such as <c>customers</c>. Null for a setting, or for the whole problem.</summary>
    public string? Table => Place.Table is "" ? null : Place.Table;

    /// <summary>The row of that table, counted from 1 without its header.</summary>
    public int? Row => Place.Row > 0 ? Place.Row : null;

    /// <summary>As files name it, such as <c>demand</c> or <c>vehicle.capacity</c>.</summary>
    public string? Field => Place.Field;

    /// <summary>The cause, for a person to read. Its wording may change.</summary>
    public string Message { get; }

    internal Place Place { get; }

    /// <summary>The place and the cause, as the command prints them.</summary>
    public override string ToString()
    {
        if (Place.Cell is not null)
            return $"{Place.Cell}: {Message}";
        string?[] parts =
        [
            File,
            Place.Line > 0 ? $"line {Place.Line}" : null,
            Table,
            Row is null ? null : $"row {Row}",
            Field,
        ];
        string place = string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
        return place.Length > 0 ? $"{place}: {Message}" : Message;
    }
}
