namespace LrpEngine.Formats;

/// <summary>A file's new content, written in full beside it. Unless it is put in place, it leaves no trace.</summary>
internal sealed class Draft : IDisposable
{
    private readonly string target;
    private readonly string temporary;

    public Draft(string target, Action<Stream> write)
    {
        this.target = target;
        temporary = TemporaryBeside(target);
        try
        {
            using var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
            write(stream);
            stream.Flush(flushToDisk: true);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Whether the file that it would replace holds anything else.</summary>
    public bool WouldLoseContent
    {
        get
        {
            var old = new FileInfo(target);
            if (!old.Exists || old.Length == 0)
                return false;
            if (old.Length != new FileInfo(temporary).Length)
                return true;
            return !File.ReadAllBytes(target).SequenceEqual(File.ReadAllBytes(temporary));
        }
    }

    public static string TemporaryBeside(string target) =>
        Path.Join(Path.GetDirectoryName(target), $".lrp-{Path.GetRandomFileName()}");

    public void PutInPlace() => File.Move(temporary, target, overwrite: true);

    public void Dispose()
    {
        if (File.Exists(temporary))
            File.Delete(temporary);
    }
}
