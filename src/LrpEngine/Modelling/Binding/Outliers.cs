using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Warns of a site that is far from all the others, which is more often a slip than a fact.</summary>
internal static class Outliers
{
    // The core is the circle round the median that holds this part of the sites. A far site is many radii out.
    private const double CoreShare = 0.8;
    private const double FarRadii = 8;

    // More far sites than both of these are a region of their own.
    private const double MostFarShare = 0.02;
    private const int MostFarSites = 2;

    // Fewer sites have no core to speak of, and a larger sample would not move it.
    private const int FewestSites = 5;
    private const int SampleSize = 1001;

    private const int MostNamed = 5;

    public static void Warn(ProblemTables tables)
    {
        int rows = tables.All.Where(HasPositions).Sum(table => table.Rows);
        var sample = Sites(tables, stride: Math.Max(1, rows / SampleSize)).ToList();
        if (sample.Count < FewestSites)
            return;
        bool isSphere = sample[0].Table.Numbers("latitude")[sample[0].Row] is not null;
        var centre = new Centre(sample, isSphere);
        double limit = FarRadii * Quantile(sample.Select(site => centre.DistanceTo(site.X, site.Y)), CoreShare);
        bool IsFar(Position site) => centre.DistanceTo(site.X, site.Y) > limit;
        bool IsFarIfSwapped(Position site) => centre.DistanceTo(site.Y, site.X) > limit;

        int mostFar = Math.Max(MostFarSites, (int)(MostFarShare * sample.Count));
        if (limit == 0 || sample.Count(site => IsFar(site) && IsFarIfSwapped(site)) > mostFar)
            return;
        string pair = isSphere ? "latitude and longitude" : "x and y";
        foreach (var site in Sites(tables, stride: 1).Where(IsFar).Take(MostNamed))
        {
            string id = Quote.Text(site.Table.Texts("id").At(site.Row));
            string advice = IsFarIfSwapped(site)
                ? $"check its {pair}, and that they are not swapped"
                : $"its {pair} look swapped";
            tables.Diagnostics.Warn(
                site.Table.PlaceOf(site.Row, null),
                $"{id} is far from all the other sites; {advice}"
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

    /// <summary>The median of some sites.</summary>
    private sealed class Centre
    {
        private readonly bool isSphere;
        private readonly double centreX;
        private readonly double centreY;

        // A degree of longitude shrinks towards the poles.
        private readonly double eastwardScale;

        public Centre(List<Position> sites, bool isSphere)
        {
            this.isSphere = isSphere;
            centreX = Quantile(sites.Select(site => site.X), 0.5);
            centreY = Quantile(sites.Select(site => site.Y), 0.5);
            eastwardScale = isSphere ? Math.Cos(double.DegreesToRadians(centreY)) : 1;
        }

        /// <summary>On the globe it is rough, and in degrees of latitude.</summary>
        public double DistanceTo(double x, double y)
        {
            double east = isSphere ? Math.IEEERemainder(x - centreX, 360) : x - centreX;
            return double.Hypot(eastwardScale * east, y - centreY);
        }
    }
}
