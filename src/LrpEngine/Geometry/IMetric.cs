namespace LrpEngine.Geometry;

/// <summary>The legs between sites: exact in doubles, and screened in floats a vector at a time.</summary>
internal interface IMetric
{
    /// <summary>
    /// How many coordinate columns a scan reads. A table reads none, and only a table may be asymmetric or lack legs.
    /// </summary>
    static abstract int Axes { get; }

    /// <summary>
    /// The length given to a leg that cannot be driven: longer than any drivable route, yet finite, so that deltas stay
    /// numbers.
    /// </summary>
    double Blocked { get; }

    double Length(int from, int to);

    /// <summary>The travel time of a leg whose length is known.</summary>
    double Time(int from, int to, double length);

    /// <summary>
    /// Under a table: for each other site, a <see cref="FloatPair"/> of the times there and back, which may be
    /// <see cref="Untabled"/>. It holds until this thread scans for another site.
    /// </summary>
    ReadOnlySpan<ulong> TimesOf(int site) => [];

    /// <summary>The screened length from a site to a stop, or back.</summary>
    float Screen(int site, in Point point, StopColumns stops, int stop, bool back);

    /// <summary>The screened lengths from a site to each stop of a path. See <see cref="PathKernel"/>.</summary>
    void ScreenPath(int site, in Point point, PathOfStops path, float[] lengths);

    /// <summary>
    /// The least detour and surcharge to a site from the <paramref name="legs"/> legs that start at stop
    /// <paramref name="first"/>.
    /// </summary>
    Insertion Scan<TExtra>(
        int site,
        in Point point,
        StopColumns stops,
        int first,
        int legs,
        Blinks blinks,
        TExtra extra
    )
        where TExtra : struct, ILegSurcharge;
}

/// <summary>A metric that screens a vector of stops at a time.</summary>
internal interface IWideMetric : IMetric
{
    /// <summary>The screened lengths from a site to consecutive stops, and back.</summary>
    (T Outward, T Homeward) Screen<T>(int site, in Point point, StopColumns stops, int first)
        where T : struct, ILanes<T>;
}

/// <summary>Does something with a metric whose type is known only at run time.</summary>
internal interface IMetricUser<out TResult>
{
    TResult Use<TMetric>(TMetric metric)
        where TMetric : struct, IMetric;
}
