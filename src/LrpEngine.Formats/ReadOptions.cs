using LrpEngine.Tables;

namespace LrpEngine.Formats;

/// <summary>What a caller will do with the problem that it reads.</summary>
internal sealed record ReadOptions
{
    /// <summary>The settings and columns that it will set, which the file may lack.</summary>
    public IReadOnlyList<string> Supplied { get; init; } = [];

    /// <summary>Whether it may write the problem again, and so needs even the data that no plan would carry.</summary>
    public bool IsForCopy { get; init; }

    /// <summary>The schema to read a file by.</summary>
    /// <param name="substitutes">Those of <see cref="ModelSchema.Substitutes"/> that the file has.</param>
    public ModelSchema Fit(ModelSchema schema, IEnumerable<string> substitutes)
    {
        var waived = schema.Waiving([.. Supplied, .. substitutes]);
        var tables = waived.Tables.Select(table => table with { SkipsOwnData = table.IsSummed && !IsForCopy });
        return waived with { Tables = [.. tables] };
    }
}
