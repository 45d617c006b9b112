namespace LrpEngine.Tests.Support;

internal static class WideNumbers
{
    /// <summary>A number whose every order of size is as likely, or by chance 0.</summary>
    public static double Wide(this Random random, double low, double high, double zeroChance = 0) =>
        random.NextDouble() < zeroChance ? 0 : low * Math.Pow(high / low, random.NextDouble());
}
