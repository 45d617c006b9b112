namespace LrpEngine.Exact.Mip;

/// <summary>
/// Writes a model for other solvers, with every digit of its numbers. Its names hold row numbers, never a user's text.
/// None may begin with e, which an LP reader can take for the exponent of the number before it.
/// </summary>
internal static class ModelFile
{
    // Some readers refuse lines of over 255 characters.
    private const int TermsPerLine = 4;

    public static void Write(Stream stream, LinearModel model, ModelFormat format, string comment)
    {
        using var file = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        if (model.Columns.Count == 0)
            model.Real("zero", 0);
        if (format == ModelFormat.Lp)
            WriteLp(file, model, comment);
        else
            WriteMps(file, model, comment);
    }

    private static void WriteLp(StreamWriter file, LinearModel model, string comment)
    {
        file.Write($"\\ {comment}\nMinimize\n cost:");
        WriteTerms(model.Columns.Select((column, i) => (new Var(i), column.Cost)));
        file.WriteLine("\nSubject To");
        foreach (var (name, terms, sense, limit) in model.Rows)
        {
            file.Write($" {name}:");
            WriteTerms(terms);
            file.WriteLine($" {sense switch { Sense.AtMost => "<=", Sense.AtLeast => ">=", _ => "=" }} {limit}");
        }

        file.WriteLine("Bounds");
        foreach (var (name, least, most, _, _) in model.Columns)
            file.WriteLine(double.IsFinite(most) ? $" {least} <= {name} <= {most}" : $" {name} >= {least}");
        file.WriteLine("Generals");
        foreach (var column in model.Columns.Where(column => column.IsWhole))
            file.WriteLine($" {column.Name}");
        file.WriteLine("End");

        void WriteTerms(IEnumerable<(Var Variable, double Factor)> terms)
        {
            foreach (var (i, (variable, factor)) in terms.Index())
            {
                if (i > 0 && i % TermsPerLine == 0)
                    file.WriteLine();
                file.Write($" {(factor < 0 ? '-' : '+')} {Math.Abs(factor)} {model.Columns[variable.Index].Name}");
            }
        }
    }

    private static void WriteMps(StreamWriter file, LinearModel model, string comment)
    {
        file.WriteLine($"* {comment}\nNAME lrp FREE\nROWS\n N cost");
        foreach (var row in model.Rows)
            file.WriteLine($" {row.Sense switch { Sense.AtMost => 'L', Sense.AtLeast => 'G', _ => 'E' }} {row.Name}");
        file.WriteLine("COLUMNS");
        var entries = model
            .Rows.SelectMany(row => row.Terms, (row, term) => (row.Name, term.Variable, term.Factor))
            .ToLookup(each => each.Variable);
        foreach (var kind in model.Columns.Index().GroupBy(each => each.Item.IsWhole))
        {
            if (kind.Key)
                file.WriteLine(" whole 'MARKER' 'INTORG'");
            foreach (var (i, column) in kind)
            {
                file.WriteLine($" {column.Name} cost {column.Cost}");
                foreach (var entry in entries[new(i)])
                    file.WriteLine($" {column.Name} {entry.Name} {entry.Factor}");
            }

            if (kind.Key)
                file.WriteLine(" real 'MARKER' 'INTEND'");
        }

        file.WriteLine("RHS");
        foreach (var row in model.Rows.Where(row => row.Limit != 0))
            file.WriteLine($" limit {row.Name} {row.Limit}");
        file.WriteLine("BOUNDS");
        foreach (var (name, least, most, _, _) in model.Columns)
        {
            if (least != 0)
                file.WriteLine($" LO bound {name} {least}");
            file.WriteLine(double.IsFinite(most) ? $" UP bound {name} {most}" : $" PL bound {name}");
        }

        file.WriteLine("ENDATA");
    }
}
