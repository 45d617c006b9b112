using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Warns of a site that is far from all the others, which is more often a slip than a fact.</summary>
internal static class Outliers
{
    // In distances from the middle within which four fifths of the sites lie. More than a few far sites are a region of
    // their own.
    private const double Far = 8;
    private const double MostShare = 0.02;
    private const int FewestSites = 5;
    private const int Sample = 1001;
    private const int MostNamed = 5;

    public static void Warn(ProblemTables tables)
    {
        var sample = Sites(tables, Math.Max(1, tables.All.Where(HasPositions).Sum(table => table.Rows) / Sample))
            .ToList();
        if (sample.Count < FewestSites)
            return;
        bool isSphere = sample[0].Table.Numbers("latitude")[sample[0].Row] is not null;
        double x = Quantile(sample.Select(site => site.X), 0.5);
        double y = Quantile(sample.Select(site => site.Y), 0.5);
        double eastward = isSphere ? Math.Cos(double.DegreesToRadians(y)) : 1;
        double Remoteness(double atX, double atY) =>
            double.Hypot(eastward * (isSphere ? Math.IEEERemainder(atX - x, 360) : atX - x), atY - y);
        double limit = Far * Quantile(sample.Select(site => Remoteness(site.X, site.Y)), 0.8);
        int most = Math.Max(2, (int)(MostShare * sample.Count));
        if (
            limit == 0
            || sample.Count(site => Remoteness(site.X, site.Y) > limit && Remoteness(site.Y, site.X) > limit) > most
        )
            return;
        foreach (
            var (table, row, atX, atY) in Sites(tables, 1)
                .Where(site => Remoteness(site.X, site.Y) > limit)
                .Take(MostNamed)
        )
        {
            string pair = isSphere ? "latitude and longitude" : "x and y";
            tables.Diagnostics.Warn(
                table.PlaceOf(row, null),
                $"{Quote.Text(table.Texts("id").At(row))} is far from all the other sites; "
                    + (
                        Remoteness(atY, atX) <= limit
                            ? $"its {pair} look swapped"
                            : $"check its {pair}, and that they are not swapped"
                    )
            );
        }
    }

    private static bool HasPositions(Table table) => table.Schema.IndexOf("x") >= 0;

    private static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[(int)(share * (sorted.Length - 1))];
    }

    private static IEnumerable<Position> Sites(ProblemTables tables, int stride)
    {
        foreach (var table in tables.All.Where(HasPositions))
        {
            NumberColumn x = table.Numbers("x");
            NumberColumn y = table.Numbers("y");
            NumberColumn latitude = table.Numbers("latitude");
            NumberColumn longitude = table.Numbers("longitude");
            for (int row = 0; row < table.Rows; row += stride)
            {
                if ((x[row] ?? longitude[row]) is { } east && (y[row] ?? latitude[row]) is { } north)
                    yield return new(table, row, east, north);
            }
        }
    }

    private sealed record Position(Table Table, int Row, double X, double Y);
}
