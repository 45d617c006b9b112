using System.Runtime.CompilerServices;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>
/// Turns a dense matrix into a table of distances. Its faults are named by the matrix's own rows and ids.
/// </summary>
internal static class MatrixRows
{
    private const string Name = "matrix";

    public static void Write(DistanceMatrix matrix, ProblemTables tables)
    {
        var table = tables["distances"];
        var faults = tables.Diagnostics;
        var ids = matrix.Ids;
        if (table.Rows > 0)
            throw faults.Fatal(
                new(Name),
                "the problem also has distances; give one of the two",
                DiagnosticCode.Conflict
            );
        if ((long)ids.Count * ids.Count > table.Schema.MostRows)
        {
            throw faults.Fatal(
                new(Name),
                $"has {ids.Count:N0} sites, and so more than {table.Schema.MostRows:N0} distances, the most that the engine takes",
                DiagnosticCode.TooLarge
            );
        }

        HashSet<string> seen = [];
        HashSet<string> sites =
        [
            .. tables
                .All.Where(each => each.Schema.IndexOf("latitude") >= 0)
                .SelectMany(each => Enumerable.Range(0, each.Rows).Select(each.Texts("id").At)),
        ];
        foreach (var (row, id) in ids.Index())
        {
            if (!sites.Contains(id))
                faults.Error(
                    new(Name, row + 1, "id"),
                    $"{Quote.Text(id ?? "")} is not a site",
                    DiagnosticCode.UnknownId
                );
            else if (!seen.Add(id))
                faults.Error(new(Name, row + 1, "id"), $"{Quote.Text(id)} is a duplicate", DiagnosticCode.Duplicate);
        }

        faults.ThrowIfAny();
        Fill(matrix, table, faults);
    }

    [MethodImpl(Compile.Hot)]
    private static void Fill(DistanceMatrix matrix, Table table, Diagnostics faults)
    {
        var ids = matrix.Ids.ToArray();
        var schema = table.Schema;
        int fromField = schema.IndexOf("from");
        int toField = schema.IndexOf("to");
        int distance = schema.IndexOf("distance");
        int duration = schema.IndexOf("duration");
        for (int from = 0; from < ids.Length; from++)
        {
            for (int to = 0; to < ids.Length; to++)
            {
                int row = table.AddRow(0);
                table.Set(row, fromField, ids[from]);
                table.Set(row, toField, ids[to]);
                double length = from == to ? 0 : matrix.Distances[from, to];
                if (double.IsPositiveInfinity(length))
                    table.SetInfinite(row, distance);
                else
                {
                    Set(distance, length);
                    if (from != to && matrix.Durations is { } durations)
                        Set(duration, durations[from, to]);
                }

                void Set(int field, double value)
                {
                    if (schema.Fields[field].Objection(value) is not { } objection)
                        table.Set(row, field, value);
                    else
                        faults.Error(
                            new(Name, from + 1, ids[to]),
                            $"the {schema.Fields[field].Name} {objection}",
                            DiagnosticCode.BadValue
                        );
                }
            }
        }
    }
}
