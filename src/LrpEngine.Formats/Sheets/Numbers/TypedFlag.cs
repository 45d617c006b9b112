using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Yes and no as people type them, and as spreadsheets save them in the commoner languages.</summary>
internal static class TypedFlag
{
    /// <summary><see cref="Field.True"/>, <see cref="Field.False"/>, or null if it is neither.</summary>
    public static string? Parse(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "y" or "t" or "1" or "wahr" or "ja" or "vrai" or "oui" or "waar" => Field.True,
            "verdadero" or "verdadeiro" or "vero" or "sí" or "sì" or "si" or "sim" => Field.True,
            "false" or "no" or "n" or "f" or "0" or "falsch" or "nein" or "faux" or "non" or "onwaar" => Field.False,
            "falso" or "nee" or "não" => Field.False,
            _ => IsTick(text) ? Field.True : null,
        };

    /// <summary>A mark whose writer means no by leaving it out.</summary>
    public static bool IsTick(string text) => text is "x" or "X" or "✓" or "✔";
}
