namespace LrpEngine.Formats;

/// <summary>The exceptions by which the system refuses a write, and their causes in a user's words.</summary>
internal static class WriteFailure
{
    // EBADF, which .NET wraps as if permission were denied.
    private const int NotOpen = 9;

    public static bool Is(Exception failure) =>
        failure is IOException or UnauthorizedAccessException || IsOverSizeLimit(failure);

    /// <summary>Runs what writes to a path.</summary>
    /// <exception cref="InvalidInputException">The system refused.</exception>
    public static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (Is(failure))
        {
            throw Of(path, failure);
        }
    }

    public static InvalidInputException Of(string path, Exception failure) =>
        new(path, $"cannot be written: {Cause(failure)}");

    private static string Cause(Exception failure) =>
        failure switch
        {
            DirectoryNotFoundException or FileNotFoundException => "its folder does not exist, or takes no new files",
            UnauthorizedAccessException { InnerException.HResult: NotOpen } => "it is closed",
            UnauthorizedAccessException => "permission is denied",
            _ when IsOverSizeLimit(failure) => "it would pass the limit on a file's size",
            ArgumentException => "it is not a valid path",

            // The path that .NET appends may be a temporary file's.
            _ => failure.Message.Split(" : '")[0],
        };

    /// <summary>.NET reports EFBIG as a bad argument, and only its words tell it from a fault of ours.</summary>
    private static bool IsOverSizeLimit(Exception failure) =>
        failure is ArgumentOutOfRangeException
        && failure.Message.Contains("too large for the file system", StringComparison.Ordinal);
}
