namespace LrpEngine;

internal static class Knob
{
    public static double Of(string name, double usual) =>
        Environment.GetEnvironmentVariable("K_" + name) is { } text ? double.Parse(text) : usual;
}
