using ClosedXML.Excel;

namespace LrpEngine.Formats.Sheets;

/// <summary>A block of cells, with its edges. Rows count from 1, and columns from 0.</summary>
internal readonly record struct CellRange(int Top, int Left, int Bottom, int Right)
{
    public long Size => (Bottom - Top + 1L) * (Right - Left + 1);

    /// <summary>Reads B2:D9, or B2.</summary>
    /// <exception cref="FormatException">It is neither.</exception>
    public static CellRange Parse(string? text)
    {
        string[] corners = (text ?? "").Replace("$", "", StringComparison.Ordinal).Split(':');
        if (!Array.TrueForAll(corners, XLHelper.IsValidA1Address))
            throw new FormatException();
        int[] rows = Array.ConvertAll(corners, RowOf);
        int[] columns = Array.ConvertAll(corners, ColumnOf);
        return new(rows.Min(), columns.Min(), rows.Max(), columns.Max());
    }

    /// <summary>The column of a reference such as B2, or -1 if there is none.</summary>
    public static int ColumnOf(string? reference)
    {
        int columnFrom1 = 0;
        foreach (char letter in reference.AsSpan())
        {
            // Stopping past the last column keeps a long run of letters from overflowing.
            if (!char.IsAsciiLetter(letter) || columnFrom1 > Sheet.MostColumns)
                break;
            columnFrom1 = Sheet.LetterCount * columnFrom1 + (char.ToUpperInvariant(letter) - 'A' + 1);
        }
        return columnFrom1 - 1;
    }

    public bool Contains(int row, int column) => row >= Top && row <= Bottom && column >= Left && column <= Right;

    private static int RowOf(string reference) => int.Parse(reference.SkipWhile(char.IsLetter).ToArray());
}
