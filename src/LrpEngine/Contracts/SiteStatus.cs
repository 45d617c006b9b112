namespace LrpEngine;

/// <summary>Whether a depot or a facility may be used.</summary>
public enum SiteStatus
{
    /// <summary>The search decides.</summary>
    Candidate,

    /// <summary>It is paid for, used or not.</summary>
    Required,

    /// <summary>It may not be used.</summary>
    Excluded,
}
