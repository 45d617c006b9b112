namespace LrpEngine.Tables;

/// <summary>Fills a row, field by field.</summary>
internal readonly struct NewRow(Table table, int row)
{
    public NewRow With(string field, double value)
    {
        table.Set(row, table.Schema.IndexOf(field), value);
        return this;
    }

    public NewRow With(string field, bool value) => With(field, value ? Field.True : Field.False);

    public NewRow With(string field, string value)
    {
        table.Set(row, table.Schema.IndexOf(field), value);
        return this;
    }
}
