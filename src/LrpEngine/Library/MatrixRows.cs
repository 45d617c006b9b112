using System.Runtime.CompilerServices;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>
/// Turns a dense matrix into a table of distances. Its faults are named by the matrix's own rows and ids.
/// </summary>
internal sealed class MatrixRows
{
    private const string Name = "matrix";

    private readonly DistanceMatrix matrix;
    private readonly string[] ids;
    private readonly Table table;
    private readonly Diagnostics faults;

    private MatrixRows(DistanceMatrix matrix, ProblemTables tables)
    {
        this.matrix = matrix;
        ids = [.. matrix.Ids];
        table = tables["distances"];
        faults = tables.Diagnostics;
    }

    public static void Write(DistanceMatrix matrix, ProblemTables tables)
    {
        var rows = new MatrixRows(matrix, tables);
        rows.RequireRoom();
        rows.RequireIds(tables.SiteNames());
        rows.Fill();
    }

    private void RequireRoom()
    {
        if (table.Rows > 0)
            throw faults.Fatal(
                new(Name),
                "the problem also has distances; give one of the two",
                DiagnosticCode.Conflict
            );
        if ((long)ids.Length * ids.Length > table.Schema.MostRows)
        {
            throw faults.Fatal(
                new(Name),
                $"has {ids.Length:N0} sites, and so more than {table.Schema.MostRows:N0} distances, "
                    + "the most that the engine takes",
                DiagnosticCode.TooLarge
            );
        }
    }

    private void RequireIds(HashSet<string> sites)
    {
        HashSet<string> seen = [];
        foreach (var (row, id) in ids.Index())
        {
            var place = new Place(Name, row + 1, "id");
            if (!sites.Contains(id))
                faults.Error(place, $"{Quote.Text(id ?? "")} is not a site", DiagnosticCode.UnknownId);
            else if (!seen.Add(id))
                faults.Error(place, $"{Quote.Text(id)} is a duplicate", DiagnosticCode.Duplicate);
        }
        faults.ThrowIfAny();
    }

    [MethodImpl(Compile.Hot)]
    private void Fill()
    {
        int fromField = table.Schema.IndexOf("from");
        int toField = table.Schema.IndexOf("to");
        int distanceField = table.Schema.IndexOf("distance");
        int durationField = table.Schema.IndexOf("duration");
        for (int from = 0; from < ids.Length; from++)
        {
            for (int to = 0; to < ids.Length; to++)
            {
                int row = table.AddRow(0);
                table.Set(row, fromField, ids[from]);
                table.Set(row, toField, ids[to]);
                double length = from == to ? 0 : matrix.Distances[from, to];
                if (double.IsPositiveInfinity(length))
                {
                    table.SetInfinite(row, distanceField);
                    continue;
                }
                SetNumber(row, distanceField, length, from, to);
                if (from != to && matrix.Durations is { } durations)
                    SetNumber(row, durationField, durations[from, to], from, to);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private void SetNumber(int row, int field, double value, int from, int to)
    {
        if (table.Schema.Fields[field].Objection(value) is { } objection)
            Refuse(field, objection, from, to);
        else
            table.Set(row, field, value);
    }

    private void Refuse(int field, string objection, int from, int to) =>
        faults.Error(
            new(Name, from + 1, ids[to]),
            $"the {table.Schema.Fields[field].Name} {objection}",
            DiagnosticCode.BadValue
        );
}
