namespace LrpEngine.Exact.Mip;

/// <summary>Writes a model in the free MPS format.</summary>
internal sealed class MpsWriter(TextWriter file, LinearModel model)
{
    public void Write(string comment)
    {
        file.WriteLine($"* {comment}");
        file.WriteLine("NAME lrp FREE");
        WriteRows();
        WriteColumns();
        WriteLimits();
        WriteBounds();
        file.WriteLine("ENDATA");
    }

    private void WriteRows()
    {
        file.WriteLine("ROWS");
        file.WriteLine(" N cost");
        foreach (var row in model.Rows)
            file.WriteLine($" {Letter(row.Sense)} {row.Name}");
    }

    /// <summary>The whole variables stand together, between two markers.</summary>
    private void WriteColumns()
    {
        file.WriteLine("COLUMNS");
        var entries = model.Rows.SelectMany(row => row.Terms, (row, term) => new Entry(row.Name, term));
        var byColumn = entries.ToLookup(entry => entry.Term.Variable.Index);
        foreach (var kind in model.Columns.Index().GroupBy(each => each.Item.IsWhole))
        {
            bool isWhole = kind.Key;
            if (isWhole)
                file.WriteLine(" whole 'MARKER' 'INTORG'");
            foreach (var (i, column) in kind)
                WriteColumn(column, byColumn[i]);
            if (isWhole)
                file.WriteLine(" real 'MARKER' 'INTEND'");
        }
    }

    private void WriteColumn(Column column, IEnumerable<Entry> entries)
    {
        file.WriteLine($" {column.Name} cost {column.Cost}");
        foreach (var entry in entries)
            file.WriteLine($" {column.Name} {entry.Row} {entry.Term.Factor}");
    }

    private void WriteLimits()
    {
        file.WriteLine("RHS");
        foreach (var row in model.Rows.Where(row => row.Limit != 0))
            file.WriteLine($" limit {row.Name} {row.Limit}");
    }

    private void WriteBounds()
    {
        file.WriteLine("BOUNDS");
        foreach (var column in model.Columns)
        {
            if (column.Least != 0)
                file.WriteLine($" LO bound {column.Name} {column.Least}");
            if (double.IsFinite(column.Most))
                file.WriteLine($" UP bound {column.Name} {column.Most}");
            else
                file.WriteLine($" PL bound {column.Name}");
        }
    }

    private static char Letter(Sense sense) =>
        sense switch
        {
            Sense.AtMost => 'L',
            Sense.AtLeast => 'G',
            _ => 'E',
        };

    private readonly record struct Entry(string Row, Term Term);
}
