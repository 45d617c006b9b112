using LrpEngine.Formats.Sheets;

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

    /// <summary>Under /dev, only /dev/shm holds plain files.</summary>
    public static bool IsDevicePath(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>Tries the path now, so that no long search ends with nowhere to write.</summary>
    /// <exception cref="InvalidInputException">It cannot be written, or it is one of the inputs.</exception>
    public static OutputFile Claim(string path, params ReadOnlySpan<string> inputs)
    {
        try
        {
            string full = Path.GetFullPath(path);
            if (Directory.Exists(full) || Path.EndsInDirectorySeparator(full))
                throw new InvalidInputException(path, "is a folder; name a file to write");
            if (IsDevicePath(full))
                return new(path, full, OpenDevice(full));
            string target = Resolve(full);
            RequireNoInput(path, target, inputs);
            if (OpenIfPipe(target) is { } pipe)
                return new(path, target, pipe);

            // A folder may take the draft, and still refuse the file's own name.
            CreateAndDelete(Draft.TemporaryBeside(target));
            if (!File.Exists(target))
                CreateAndDelete(target);
            return new(path, target, device: null);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw WriteFailure.Of(path, failure);
        }
    }

    /// <param name="kept">If given, what the file held is first copied, and this is told where.</param>
    /// <exception cref="InvalidInputException">The write failed. What was at the path is still there.</exception>
    public void Write(Action<Stream> write, Action<string>? kept = null) =>
        WriteFailure.Guard(Name, () => Replace(write, kept));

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

    private static FileStream OpenDevice(string path)
    {
        // To append would create a device that does not exist, as a plain file.
        var mode = File.Exists(path) ? FileMode.Append : FileMode.Open;
        return new(path, mode, FileAccess.Write, FileShare.ReadWrite);
    }

    /// <summary>Null for a plain file, or for none. It throws for a file that may not be written.</summary>
    private static FileStream? OpenIfPipe(string target)
    {
        if (!File.Exists(target))
            return null;
        var existing = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (!existing.CanSeek)
            return existing;
        existing.Dispose();
        return null;
    }

    private static void CreateAndDelete(string path)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.None,
            Options = FileOptions.DeleteOnClose,
        };
        File.Open(path, options).Dispose();
    }

    private static void RequireNoInput(string name, string target, ReadOnlySpan<string> inputs)
    {
        foreach (string input in inputs)
        {
            if (File.Exists(input) && Resolve(Path.GetFullPath(input)) == target)
                throw new InvalidInputException(name, "is an input, and would be overwritten");
            if (Directory.Exists(input) && IsTableOf(target, input))
                throw new InvalidInputException(name, $"would overwrite or join the tables of the input {input}");
        }
    }

    /// <summary>Whether it is one of a folder's tables, or would become one.</summary>
    private static bool IsTableOf(string target, string folder)
    {
        if (Book.CsvFilesIn(folder).Any(file => Resolve(Path.GetFullPath(file)) == target))
            return true;
        string resolved = Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        return Path.GetDirectoryName(target) == resolved && target.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
    }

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

    private void Replace(Action<Stream> write, Action<string>? kept)
    {
        using var draft = Prepare(write);
        if (kept is not null && draft is { WouldLoseContent: true })
            kept(KeptCopy.OfFile(Name));
        draft?.PutInPlace();
    }
}
