using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace LrpEngine.Formats.Osrm;

/// <summary>
/// The answers of a run so far. Each is appended as it comes, with its length and a hash, so even a killed run loses
/// only the one that it was writing. Places go by name and position, so the problem may be edited between runs.
/// </summary>
/// <param name="name">Its file, for messages; empty if it has none.</param>
internal sealed class LegJournal(Stream stream, string name)
{
    private static ReadOnlySpan<byte> Heading => "LrpEngine road legs 1\n"u8;

    /// <summary>Runs a fetch with the journal in a file. That goes once it is of no more use.</summary>
    /// <param name="fetch">It ends by saving the legs elsewhere.</param>
    public static T InFile<T>(string path, Func<LegJournal, T> fetch)
    {
        FileStream? file = null;
        WriteFailure.Guard(path, () =>
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0)
        );
        var journal = new LegJournal(file!, path);
        bool isSaved = false;
        try
        {
            var result = fetch(journal);
            isSaved = true;
            return result;
        }
        finally
        {
            bool isSpent = isSaved || file!.Length == 0;
            file!.Dispose();
            if (isSpent)
                File.Delete(path);
        }
    }

    /// <summary>
    /// Its whole answers, with -1 for a place that is gone or has moved. To be read before any is added.
    /// </summary>
    /// <exception cref="InvalidInputException">The stream holds something else.</exception>
    public IEnumerable<FetchedBlock> Replay(RoadSites sites)
    {
        stream.Position = 0;
        using var reader = new BinaryReader(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        byte[] heading = reader.ReadBytes(Heading.Length);
        if (!Heading.StartsWith(heading))
            throw new InvalidInputException(name, "is needed for the legs that are fetched, but holds something else");
        long whole = heading.Length == Heading.Length ? heading.Length : 0;
        while (NextRecord(reader) is { } record)
        {
            whole = stream.Position;
            yield return Decode(record, sites);
        }
        stream.SetLength(whole);
        stream.Position = whole;
    }

    /// <param name="sign">What shows it.</param>
    public InvalidInputException OfOtherServer(string sign)
    {
        string afresh = name.Length > 0 ? "delete this file" : $"use a new {nameof(OsrmServer)}";
        return new(
            name,
            $"an unfinished run had a server with another map or profile: {sign}; go back to that one, or {afresh}"
        );
    }

    public void Add(FetchedBlock fetched, RoadSites sites)
    {
        byte[] record = Encode(fetched, sites);
        var heading = stream.Length == 0 ? Heading : [];
        byte[] framed = [.. heading, .. BitConverter.GetBytes(record.Length), .. record, .. SHA256.HashData(record)];
        WriteFailure.Guard(name, () => stream.Write(framed));
    }

    private static byte[] Encode(FetchedBlock fetched, RoadSites sites)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (int[] places in (int[][])[fetched.Block.Sources, fetched.Block.Destinations])
        {
            writer.Write(places.Length);
            foreach (int place in places)
            {
                writer.Write(sites.NameOf(place));
                writer.Write(sites.PositionOf(place).East);
                writer.Write(sites.PositionOf(place).North);
            }
        }
        writer.Write(MemoryMarshal.AsBytes(fetched.Moves.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(fetched.Legs.AsSpan()));
        return bytes.ToArray();
    }

    private static FetchedBlock Decode(byte[] record, RoadSites sites)
    {
        using var reader = new BinaryReader(new MemoryStream(record));
        var block = new LegBlock(ReadPlaces(), ReadPlaces());
        var fetched = new FetchedBlock(block, new float[block.Places.Length], new FetchedLeg[block.Cells]);
        reader.ReadExactly(MemoryMarshal.AsBytes(fetched.Moves.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(fetched.Legs.AsSpan()));
        return fetched;

        int[] ReadPlaces() => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => ReadPlace())];

        int ReadPlace()
        {
            int place = sites.Find(reader.ReadString());
            var position = new Position(reader.ReadInt32(), reader.ReadInt32());
            return place >= 0 && sites.PositionOf(place) == position ? place : -1;
        }
    }

    /// <summary>Null at the end, and at a record that is cut off or damaged.</summary>
    private byte[]? NextRecord(BinaryReader reader)
    {
        if (stream.Length - stream.Position < sizeof(int))
            return null;
        int length = reader.ReadInt32();
        if (length < 0 || length > stream.Length - stream.Position)
            return null;
        byte[] record = reader.ReadBytes(length);
        return reader.ReadBytes(SHA256.HashSizeInBytes).SequenceEqual(SHA256.HashData(record)) ? record : null;
    }
}
