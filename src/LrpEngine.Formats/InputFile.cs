namespace LrpEngine.Formats;

/// <summary>Reads a text file whole, as UTF-8 without a byte order mark.</summary>
internal static class InputFile
{
    /// <summary>A file is held in one array, which cannot reach twice this.</summary>
    public const int MostBytes = 1 << 30;

    // For a pipe; it doubles as needed.
    private const int FirstBufferSize = 4096;

    public static ArraySegment<byte> Read(string path, TextDecoder decoder) =>
        Guarded(path, () => decoder.ToUtf8(ReadBytes(path), path));

    /// <summary>Also while a spreadsheet program has it open.</summary>
    public static FileStream Open(string path)
    {
        var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0
        );
        if (!stream.CanSeek || stream.Length <= MostBytes)
            return stream;
        stream.Dispose();
        throw TooLarge(path);
    }

    /// <summary>Turns the system's reasons for not reading a path into messages.</summary>
    public static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            if (path.Length == 0 || path.Contains('\0'))
                throw new FileNotFoundException();
            return read();
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InvalidInputException(path, "there is no such file");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(path, $"cannot be read: {failure.Message}");
        }
    }

    private static InvalidInputException TooLarge(string path) =>
        new(path, "is larger than 1 GiB, the most that the engine reads");

    /// <summary>A pipe does not tell its length, and may have no end.</summary>
    private static ArraySegment<byte> ReadBytes(string path)
    {
        if (Directory.Exists(path))
            throw new InvalidInputException(path, "is a folder, not a file");
        using var stream = Open(path);
        long expected = stream.CanSeek ? stream.Length : 0;

        // One byte to spare lets the read that finds the end do without a larger array.
        var bytes = new byte[Math.Max(expected + 1, FirstBufferSize)];
        int filled = 0;
        while (filled <= MostBytes)
        {
            if (filled == bytes.Length)
                Array.Resize(ref bytes, (int)Math.Min(2L * filled, MostBytes + 1));
            int read = stream.Read(bytes, filled, bytes.Length - filled);
            if (read == 0)
                return new(bytes, 0, filled);
            filled += read;
        }
        throw TooLarge(path);
    }
}
