namespace LrpEngine;

/// <summary>A problem, a plan or a file cannot be used.</summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(IEnumerable<Diagnostic> errors)
        : base(string.Join('\n', errors)) => Errors = Frozen.List(errors);

    internal InvalidInputException(string file, string message, DiagnosticCode code = DiagnosticCode.BadFile)
        : this([new(code, file, default, message)]) { }

    /// <summary>The faults that were found, up to about twenty.</summary>
    public IReadOnlyList<Diagnostic> Errors { get; }
}
