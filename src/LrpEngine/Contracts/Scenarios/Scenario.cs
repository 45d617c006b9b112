namespace LrpEngine;

/// <summary>A what-if: some changes to a problem, and perhaps a name for them.</summary>
public sealed record Scenario
{
    /// <summary>The problem as it stands.</summary>
    public static Scenario None { get; } = new();

    /// <summary>It heads the plan in a comparison.</summary>
    public string? Name { get; init; }

    /// <summary>They are made in this order.</summary>
    public IReadOnlyList<ScenarioChange> Changes
    {
        get;
        init => field = Frozen.List(Argument.Require(value, value?.Contains(null) != true, "without nulls")!);
    } = Frozen.List<ScenarioChange>([]);

    /// <summary>The changes on one line; empty if there are none.</summary>
    internal string Summary => string.Join("; ", Changes);

    /// <summary>The settings and columns that get a value, so that a file need not have them.</summary>
    internal IEnumerable<string> Supplied
    {
        get
        {
            var set = Changes.Where(change => change.Kind == ChangeKind.Set).ToList();

            // A field that is also cleared somewhere stays required.
            var cleared = set.Where(change => change.Value.Length == 0).Select(FieldOf).ToList();
            return set.Where(change => !cleared.Contains(FieldOf(change))).Select(change => change.Name);
        }
    }

    private static string FieldOf(ScenarioChange change) => change.Name.Split('.')[^1];
}
