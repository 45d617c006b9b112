namespace LrpEngine.Formats.Sheets;

/// <summary>Gives every kind of line end as a line feed.</summary>
internal sealed class LineFeedReader(TextReader source) : TextReader
{
    // The two characters of one line end may come in different blocks.
    private bool followsReturn;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        // A block of one dropped line feed must not pass for the end of the text.
        while (true)
        {
            int read = source.Read(buffer);
            if (read == 0)
                return 0;
            int kept = Normalise(buffer[..read]);
            if (kept > 0)
                return kept;
        }
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Works in place, and returns the new length.</summary>
    private int Normalise(Span<char> block)
    {
        if (!followsReturn && !block.Contains('\r'))
            return block.Length;
        int kept = 0;
        foreach (char each in block)
        {
            if (each != '\n' || !followsReturn)
                block[kept++] = each == '\r' ? '\n' : each;
            followsReturn = each == '\r';
        }
        return kept;
    }
}
