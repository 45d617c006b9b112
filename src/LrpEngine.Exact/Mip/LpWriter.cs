namespace LrpEngine.Exact.Mip;

/// <summary>Writes a model in CPLEX's LP format.</summary>
internal sealed class LpWriter(TextWriter file, LinearModel model)
{
    // Some readers refuse lines of over 255 characters.
    private const int TermsPerLine = 4;

    public void Write(string comment)
    {
        file.WriteLine($"\\ {comment}");
        WriteObjective();
        WriteConstraints();
        WriteBounds();
        WriteWholeVariables();
        file.WriteLine("End");
    }

    private void WriteObjective()
    {
        file.WriteLine("Minimize");
        file.Write(" cost:");
        WriteTerms(model.Columns.Select((column, i) => new Term(new(i), column.Cost)));
        file.WriteLine();
    }

    private void WriteConstraints()
    {
        file.WriteLine("Subject To");
        foreach (var row in model.Rows)
        {
            file.Write($" {row.Name}:");
            WriteTerms(row.Terms);
            file.WriteLine($" {Symbol(row.Sense)} {row.Limit}");
        }
    }

    private void WriteBounds()
    {
        file.WriteLine("Bounds");
        foreach (var column in model.Columns)
        {
            if (double.IsFinite(column.Most))
                file.WriteLine($" {column.Least} <= {column.Name} <= {column.Most}");
            else
                file.WriteLine($" {column.Name} >= {column.Least}");
        }
    }

    private void WriteWholeVariables()
    {
        file.WriteLine("Generals");
        foreach (var column in model.Columns.Where(column => column.IsWhole))
            file.WriteLine($" {column.Name}");
    }

    private void WriteTerms(IEnumerable<Term> terms)
    {
        foreach (var (i, term) in terms.Index())
        {
            if (i > 0 && i % TermsPerLine == 0)
                file.WriteLine();
            char sign = term.Factor < 0 ? '-' : '+';
            file.Write($" {sign} {Math.Abs(term.Factor)} {model.NameOf(term.Variable)}");
        }
    }

    private static string Symbol(Sense sense) =>
        sense switch
        {
            Sense.AtMost => "<=",
            Sense.AtLeast => ">=",
            _ => "=",
        };
}
