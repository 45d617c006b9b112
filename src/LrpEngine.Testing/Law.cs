using System.Text.RegularExpressions;

namespace LrpEngine.Testing;

/// <summary>What every operator obeys. Later releases may add laws.</summary>
public enum Law
{
    /// <summary>It throws nothing, and every proposal is a move that the engine can make.</summary>
    WellFormed,

    /// <summary>No customer is lost, served twice or taken from the depot that it is tied to.</summary>
    EveryCustomerOnce,

    /// <summary>The change that a move promises is the change in the cost, worked out from nothing.</summary>
    Delta,

    /// <summary>The loads, lengths, stocks and costs that a chain keeps are those of its routes.</summary>
    CachedTotals,

    /// <summary>An undo restores the state exactly.</summary>
    Undo,

    /// <summary>A step allocates nothing.</summary>
    NoAllocation,

    /// <summary>The same routes and seed give the same moves.</summary>
    Repeatable,

    /// <summary>It makes a move in some case. Otherwise the other laws would hold of nothing.</summary>
    MakesMoves,
}

/// <summary>An operator broke a law. The case has been shrunk as far as it would go.</summary>
public sealed class LawBrokenException : Exception
{
    internal LawBrokenException(Law law, string detail, Exception? cause = null)
        : base(detail, cause) => Law = law;

    /// <summary>The law that it broke.</summary>
    public Law Law { get; }

    /// <summary>The problem in which it did; null for <see cref="Law.MakesMoves"/>.</summary>
    public Problem? Problem { get; internal set; }

    /// <summary>The plan before the step that broke the law.</summary>
    public Plan? Plan { get; internal set; }

    /// <summary>The law, the fault, and the case without its empty fields.</summary>
    public override string Message
    {
        get
        {
            List<string> lines = [$"The law {Law} is broken: {base.Message}"];
            foreach (var route in Plan?.Routes ?? [])
                lines.Add($"  route from {route.Depot}: {string.Join(' ', route.Stops)}");
            if (Problem is not null)
                lines.Add($"  in {WithoutEmptyFields(Problem.ToString())}");
            return string.Join('\n', lines);
        }
    }

    /// <summary>
    /// A record prints those as <c>Name = </c> or <c>Name = []</c>, before a comma or its closing brace.
    /// </summary>
    private static string WithoutEmptyFields(string record) => Regex.Replace(record, @"\w+ = (\[\])?(, | (?=\}))", "");
}
