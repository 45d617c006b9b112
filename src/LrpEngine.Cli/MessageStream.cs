using LrpEngine.Formats;

namespace LrpEngine.Cli;

/// <summary>
/// A stream for messages, which drops what cannot be written: a full or closed one must not stop the work.
/// </summary>
internal sealed class MessageStream(Stream inner) : Stream
{
    /// <summary>The first one, if anything was dropped.</summary>
    public Exception? Failure { get; private set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count) => Try(() => inner.Write(buffer, offset, count));

    public override void Flush() => Try(inner.Flush);

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (WriteFailure.Is(failure))
        {
            Failure ??= failure;
        }
    }
}
