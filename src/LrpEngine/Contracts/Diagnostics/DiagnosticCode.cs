namespace LrpEngine;

/// <summary>The kind of a <see cref="Diagnostic"/>. Later releases may add kinds.</summary>
public enum DiagnosticCode
{
    /// <summary>A file cannot be read or written, or is not laid out as its format says.</summary>
    BadFile,

    /// <summary>A needed value or table is not there.</summary>
    Missing,

    /// <summary>A value is not one that its field can have.</summary>
    BadValue,

    /// <summary>Two rows have one key, or something is given twice.</summary>
    Duplicate,

    /// <summary>An id names no row of the table that it refers to.</summary>
    UnknownId,

    /// <summary>The model has no such field.</summary>
    UnknownField,

    /// <summary>Two values cannot both hold.</summary>
    Conflict,

    /// <summary>The problem is beyond a limit of the engine or of the method.</summary>
    TooLarge,

    /// <summary>The model lacks what was asked for.</summary>
    Unsupported,

    /// <summary>Something takes no part in the plan.</summary>
    Unused,

    /// <summary>Something is valid, but likely a slip.</summary>
    Suspicious,

    /// <summary>A proof that the problem has no plan.</summary>
    Infeasible,

    /// <summary>What stood between the search and a plan.</summary>
    NotFound,

    /// <summary>Why an exact solve has no proof, or only a limited one.</summary>
    NoProof,

    /// <summary>A rule that a checked plan breaks.</summary>
    BrokenRule,

    /// <summary>How much of a plan rests on legs that the table of distances lacks.</summary>
    Estimated,
}

/// <summary>How much a <see cref="Diagnostic"/> matters.</summary>
public enum Severity
{
    /// <summary>Worth knowing.</summary>
    Note,

    /// <summary>Likely a slip.</summary>
    Warning,

    /// <summary>It stands in the way of a plan.</summary>
    Error,
}
