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
        int[] rows = Array.ConvertAll(corners, corner => int.Parse(corner.SkipWhile(char.IsLetter).ToArray()));
        int[] columns = Array.ConvertAll(corners, ColumnOf);
        return new(rows.Min(), columns.Min(), rows.Max(), columns.Max());
    }

    /// <summary>The column of a reference such as B2, or -1 if there is none.</summary>
    public static int ColumnOf(string? reference)
    {
        int column = 0;
        for (int i = 0; i < reference?.Length && char.IsAsciiLetter(reference[i]) && column <= Sheet.MostColumns; i++)
            column = 26 * column + (reference[i] & 31);
        return column - 1;
    }

    public bool Contains(int row, int column) => row >= Top && row <= Bottom && column >= Left && column <= Right;
}
