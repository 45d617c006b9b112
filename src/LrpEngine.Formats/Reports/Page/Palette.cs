namespace LrpEngine.Formats.Reports.Page;

/// <summary>Colours that tell depots or routes apart. The first are the most distinct.</summary>
internal static class Palette
{
    public static readonly string[] Colours =
    [
        .. "#2563b0 #d9662b #2a9160 #b8428c #7a5bc0 #b08a12 #1b98a8 #c2372e #5f7d2b #8a5a3c".Split(' '),
        .. "#23407a #e0569a #0f6b5c #9c3fbf #7c8a00 #4f8fe0 #8f2347 #44a832 #d98a00 #5a6b8c".Split(' '),
    ];

    public static string Of(int index) => Colours[index % Colours.Length];
}
