namespace LrpEngine.Formats.Sheets;

/// <summary>What a book's other numbers show of the decimal mark in one column.</summary>
internal sealed class MarkEvidence
{
    private const DecimalMarks Both = DecimalMarks.Point | DecimalMarks.Comma;

    private readonly CellValues.Column column;

    // Coordinates are often pasted in from a map, in another style than the rest. So they are one kind of witness, all
    // other numbers are another, and a column's own kind speaks first.
    private readonly DecimalMarks kindInSheet;
    private readonly DecimalMarks kindInBook;
    private readonly DecimalMarks othersInSheet;
    private readonly DecimalMarks othersInBook;
    private readonly bool separatorShowsPoint;

    public MarkEvidence(CellValues.Column column, IReadOnlyList<CellValues.Column> all)
    {
        DecimalMarks Shown(Func<CellValues.Column, bool> isWitness) =>
            all.Where(isWitness).Aggregate(DecimalMarks.None, (shown, each) => shown | each.Shows);
        bool IsKind(CellValues.Column other) => other.IsPosition == column.IsPosition;
        this.column = column;
        kindInSheet = Shown(other => IsKind(other) && other.Sheet == column.Sheet);
        kindInBook = Shown(IsKind);
        othersInSheet = Shown(other => !IsKind(other) && other.Sheet == column.Sheet);
        othersInBook = Shown(other => !IsKind(other));

        // Commas between cells suggest a decimal point, unless such a file has decimal commas in quotes.
        var beside = Shown(other => other.Sheet.HasCommas && (other.IsPosition || !column.IsPosition));
        separatorShowsPoint = column.Sheet.HasCommas && !beside.HasFlag(DecimalMarks.Comma);
    }

    /// <summary>The decimal mark for an ambiguous number; none, or both, if nothing decides.</summary>
    /// <returns>Also why the user should look at the number, if the evidence is weak.</returns>
    public (DecimalMarks Mark, string? Doubt) For(TypedNumber number)
    {
        const string Disputed = "other tables use the other decimal mark";
        if (column.Shows != default)
            return (column.Shows, null);
        if (kindInSheet != default)
            return (kindInSheet, kindInBook == Both ? Disputed : null);
        if (separatorShowsPoint && number.Doubtful == DecimalMarks.Point)
        {
            if (column.IsPosition)
                return (DecimalMarks.Point, null);
            if (kindInBook.HasFlag(DecimalMarks.Comma))
                return (DecimalMarks.Point, Disputed);

            // A writer of decimals who pads 1.200 would also pad 850.
            bool looksGrouped = column.HasBareWholes && number.InThousands % 10 == 0;
            return (DecimalMarks.Point, looksGrouped ? "only the commas between the cells suggest that" : null);
        }
        if (kindInBook != default)
            return (IsContradicted() ? Both : kindInBook, null);
        var others = othersInSheet != default ? othersInSheet : othersInBook;
        return (others, column.IsPosition ? null : "only the coordinates suggest that");
    }

    /// <summary>A map gives points whatever its user's language, so those count only with the separator.</summary>
    private bool IsContradicted() =>
        !column.IsPosition
        && (othersInSheet | kindInBook) == Both
        && (column.Sheet.HasCommas || othersInSheet.HasFlag(DecimalMarks.Comma));
}
