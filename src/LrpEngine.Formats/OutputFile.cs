namespace LrpEngine.Formats;

/// <summary>A place that is known to be writable, and that is written whole or not at all.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string target;

    // A pipe or a device, which cannot be replaced by a rename.
    private readonly FileStream? device;

    private OutputFile(string name, string target, FileStream? device)
    {
        Name = name;
        this.target = target;
        this.device = device;
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public bool IsDevice => device is not null;

    /// <summary>Tries the path now, so that no long search ends with nowhere to write.</summary>
    /// <exception cref="InvalidInputException">It cannot be written, or it is one of the inputs.</exception>
    public static OutputFile Claim(string path, params ReadOnlySpan<string> inputs)
    {
        try
        {
            string full = Path.GetFullPath(path);
            if (Directory.Exists(full) || Path.EndsInDirectorySeparator(full))
                throw new InvalidInputException(path, "is a folder; name a file to write");
            if (
                full.StartsWith("/dev/", StringComparison.Ordinal)
                && !full.StartsWith("/dev/shm/", StringComparison.Ordinal)
            )
                return new(
                    path,
                    full,
                    new(
                        full,
                        File.Exists(full) ? FileMode.Append : FileMode.Open,
                        FileAccess.Write,
                        FileShare.ReadWrite
                    )
                );

            string target = Resolve(full);
            foreach (string input in inputs)
            {
                if (File.Exists(input) && Resolve(Path.GetFullPath(input)) == target)
                    throw new InvalidInputException(path, "is an input, and would be overwritten");
                if (Directory.Exists(input) && IsTableOf(target, input))
                    throw new InvalidInputException(path, $"would overwrite or join the tables of the input {input}");
            }
            if (File.Exists(target))
            {
                var existing = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                if (!existing.CanSeek)
                    return new(path, target, existing);
                existing.Dispose();
            }
            File.Create(Draft.TemporaryBeside(target), 1, FileOptions.DeleteOnClose).Dispose();
            if (!File.Exists(target))
                new FileStream(
                    target,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.None,
                    1,
                    FileOptions.DeleteOnClose
                ).Dispose();
            return new(path, target, null);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw WriteFailure.Of(path, failure);
        }
    }

    /// <param name="kept">If given, what the file held is first copied, and this is told where.</param>
    /// <exception cref="InvalidInputException">The write failed. What was at the path is still there.</exception>
    public void Write(Action<Stream> write, Action<string>? kept = null) => WriteFailure.Guard(Name, () =>
        {
            using var draft = Prepare(write);
            if (kept is not null && draft is { WouldLoseContent: true })
                kept(KeptCopy.OfFile(Name));
            draft?.PutInPlace();
        });

    /// <summary>
    /// Writes, but replaces nothing yet. A pipe or a device has no draft, and gets the content at once.
    /// </summary>
    public Draft? Prepare(Action<Stream> write)
    {
        if (device is null)
            return new(target, write);
        write(device);
        device.Flush();
        return null;
    }

    public void Dispose()
    {
        // Closing flushes again what a failed write left behind, and that failure has been reported.
        try
        {
            device?.Dispose();
        }
        catch (Exception failure) when (WriteFailure.Is(failure)) { }
    }

    private static bool IsTableOf(string target, string folder) =>
        Sheets.Book.CsvFilesIn(folder).Any(file => Resolve(Path.GetFullPath(file)) == target)
        || (
            Path.GetDirectoryName(target) == Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))
            && target.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>
    /// Follows the links in a full path, so that a link is written through and two names of one file compare equal.
    /// </summary>
    private static string Resolve(string path)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        var file = new FileInfo(Path.Join(Resolve(folder), Path.GetFileName(path)));
        return file.LinkTarget is not null && file.ResolveLinkTarget(returnFinalTarget: true) is { } linked
            ? Resolve(linked.FullName)
            : file.FullName;
    }
}
