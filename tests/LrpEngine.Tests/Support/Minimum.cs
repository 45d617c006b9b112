namespace LrpEngine.Tests.Support;

/// <summary>The least value of a function of one number, by plain search.</summary>
internal static class Minimum
{
    public static double OverSafety(Func<double, double> cost) => GoldenSection(0, 12, cost);

    /// <summary>Looks into every dip of a grid, so it assumes nothing of the shape.</summary>
    public static double OnGrid(double low, double high, Func<double, double> cost)
    {
        const int Points = 100;
        double At(double point) => cost(low * Math.Pow(high / low, point / Points));
        double[] grid = [.. Enumerable.Range(0, Points + 1).Select(point => At(point))];
        return Enumerable
            .Range(0, Points + 1)
            .Where(i => grid[i] <= grid[Math.Max(0, i - 1)] && grid[i] <= grid[Math.Min(Points, i + 1)])
            .Min(i => GoldenSection(Math.Max(0, i - 1), Math.Min(Points, i + 1), At));
    }

    private static double GoldenSection(double low, double high, Func<double, double> cost)
    {
        const double Part = 0.6180339887498949;
        double ends = Math.Min(cost(low), cost(high));
        double left = high - Part * (high - low);
        double right = low + Part * (high - low);
        double atLeft = cost(left);
        double atRight = cost(right);
        for (int round = 0; round < 32; round++)
        {
            if (atLeft < atRight)
            {
                high = right;
                right = left;
                atRight = atLeft;
                left = high - Part * (high - low);
                atLeft = cost(left);
            }
            else
            {
                low = left;
                left = right;
                atLeft = atRight;
                right = low + Part * (high - low);
                atRight = cost(right);
            }
        }
        return Math.Min(ends, Math.Min(atLeft, atRight));
    }
}
