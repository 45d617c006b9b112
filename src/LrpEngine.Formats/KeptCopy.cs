using LrpEngine.Formats.Sheets;

namespace LrpEngine.Formats;

/// <summary>Copies what is about to be replaced, to a name that nothing has yet.</summary>
internal static class KeptCopy
{
    /// <summary>Copies <c>p.json</c> to <c>p.old.json</c>, or else <c>p.old2.json</c>, and so on.</summary>
    /// <returns>The copy's path.</returns>
    /// <exception cref="InvalidInputException">The copy cannot be written.</exception>
    public static string OfFile(string path)
    {
        string kept = FreePath(old => $"{Path.ChangeExtension(path, null)}.{old}{Path.GetExtension(path)}");
        Copy(path, kept);
        return kept;
    }

    /// <summary>
    /// Copies all of a folder's tables, so that they stay a whole problem, to its subfolder <c>old</c>, <c>old2</c> and
    /// so on.
    /// </summary>
    /// <inheritdoc cref="OfFile"/>
    public static string OfTables(string folder)
    {
        string kept = FreePath(old => Path.Join(folder, old));
        WriteFailure.Guard(kept, () => Directory.CreateDirectory(kept));
        try
        {
            foreach (string table in Book.CsvFilesIn(folder))
                Copy(table, Path.Join(kept, Path.GetFileName(table)));
            return kept;
        }
        catch (InvalidInputException)
        {
            Directory.Delete(kept, recursive: true);
            throw;
        }
    }

    private static string FreePath(Func<string, string> pathFor)
    {
        string path = pathFor("old");
        for (int count = 2; Path.Exists(path); count++)
            path = pathFor($"old{count}");
        return path;
    }

    private static void Copy(string path, string kept)
    {
        using var copy = OutputFile.Claim(kept);
        copy.Write(stream =>
        {
            using var old = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (!OperatingSystem.IsWindows() && stream is FileStream file)
                File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(old.SafeFileHandle));
            old.CopyTo(stream);
        });
    }
}
