namespace LrpEngine.Exact;

/// <summary>A file format that mixed-integer solvers read.</summary>
public enum ModelFormat
{
    /// <summary>CPLEX's LP format.</summary>
    Lp,

    /// <summary>Free MPS.</summary>
    Mps,
}
