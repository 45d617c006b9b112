namespace LrpEngine.Modelling;

/// <summary>
/// Takes the fields of one row of a plan. A model describes its rows to it, and a format writes them.
/// </summary>
internal interface IFieldWriter
{
    void Number(string name, double value);

    void Text(string name, string value);

    void Ids(string name, IEnumerable<string> ids);

    void Series(string name, IReadOnlyList<double> values);

    /// <summary>A number for each of some ids.</summary>
    void Numbers(string name, IEnumerable<(string Id, double Value)> values);

    /// <summary>Such numbers for each stop of a route.</summary>
    void NumbersByStop(string name, IEnumerable<IEnumerable<(string Id, double Value)>> stops);

    void Rows(string name, IEnumerable<IPlanRow> rows);
}

/// <summary>A row of a plan.</summary>
internal interface IPlanRow
{
    void Describe(IFieldWriter fields);
}
