namespace LrpEngine.Operators;

/// <summary>
/// An added operator threw, or proposed something that is not a move. The inner exception says which.
/// </summary>
public sealed class OperatorException : Exception
{
    internal OperatorException(string name, Exception cause)
        : base($"The operator {name} failed: {cause.Message}", cause) => OperatorName = name;

    /// <summary>Its <see cref="AddedOperator.Name"/>.</summary>
    public string OperatorName { get; }
}
