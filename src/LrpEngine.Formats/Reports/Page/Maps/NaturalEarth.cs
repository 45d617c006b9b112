using System.IO.Compression;

namespace LrpEngine.Formats.Reports.Page;

internal sealed record Town(string Name, MapPoint Position);

/// <summary>
/// The part of Natural Earth's 1:10 million map that meets a box, whose longitudes may run on past 180. The file is
/// made by tools/base-map/build.js.
/// </summary>
internal sealed class NaturalEarth
{
    private const double StepsPerDegree = 1000;

    // A box may see the same place once for each turn of the globe.
    private static readonly double[] Turns = [-360, 0, 360, 720];

    private readonly MapBox box;

    public NaturalEarth(MapBox box)
    {
        this.box = box;
        using var unpacked = new MemoryStream();
        using (var packed = new BrotliStream(Resources.Open("natural-earth.br"), CompressionMode.Decompress))
            packed.CopyTo(unpacked);
        unpacked.Position = 0;
        using var reader = new BinaryReader(unpacked);
        Shores = ReadLines(reader);
        Borders = ReadLines(reader);
        Towns = ReadTowns(reader);
    }

    /// <summary>Rings around land and around lakes. A point inside an odd number of them is on land.</summary>
    public List<List<MapPoint>> Shores { get; }

    public List<List<MapPoint>> Borders { get; }

    /// <summary>The largest first.</summary>
    public List<Town> Towns { get; }

    private static MapPoint ReadPoint(BinaryReader reader) => new(ReadDegrees(reader), ReadDegrees(reader));

    private static double ReadDegrees(BinaryReader reader)
    {
        // The lowest bit is the sign.
        int code = reader.Read7BitEncodedInt();
        return ((code >> 1) ^ -(code & 1)) / StepsPerDegree;
    }

    private static List<MapPoint> ReadLine(BinaryReader reader, MapPoint origin, long end)
    {
        List<MapPoint> points = [];
        var point = origin;
        while (reader.BaseStream.Position < end)
        {
            var step = ReadPoint(reader);
            point = new(point.X + step.X, point.Y + step.Y);
            points.Add(point);
        }
        return points;
    }

    private List<List<MapPoint>> ReadLines(BinaryReader reader)
    {
        List<List<MapPoint>> lines = [];
        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            var least = ReadPoint(reader);
            var most = ReadPoint(reader);
            int bytes = reader.Read7BitEncodedInt();
            long start = reader.BaseStream.Position;
            foreach (double turn in Turns)
            {
                if (!box.Meets(new(least.X + turn, least.Y, most.X + turn, most.Y)))
                    continue;
                reader.BaseStream.Position = start;
                lines.Add(ReadLine(reader, new(least.X + turn, least.Y), start + bytes));
            }
            reader.BaseStream.Position = start + bytes;
        }
        return lines;
    }

    private List<Town> ReadTowns(BinaryReader reader)
    {
        List<Town> towns = [];
        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            var position = ReadPoint(reader);
            string name = reader.ReadString();
            foreach (double turn in Turns)
            {
                var turned = position with { X = position.X + turn };
                if (box.Holds(turned))
                    towns.Add(new(name, turned));
            }
        }
        return towns;
    }
}
