using System.Text.RegularExpressions;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Formulas that make ClosedXML give what a spreadsheet does. A spreadsheet rounds, compares and joins numbers at 15
/// digits, so to it 100 × 1.1 is 110. The library takes all 17, and would round that up to 111.
/// </summary>
internal static partial class Substitutes
{
    /// <summary>What stands for a call, or null if the library gets it right.</summary>
    public static string? For(string function, string[] arguments) =>
        (function, arguments) switch
        {
            // The library gives 1 for any number.
            ("N", [var x]) => $"IF(ISTEXT({x}),0,({x})*1)",

            // It gives nothing from a text's last character on.
            ("MID", [var text, var start, var length]) => $"MID(({text})&\" \",{start},"
                + $"MAX(0,MIN({length},LEN({text})-({start})+1)))",

            // The last bits put a half that is stored just short of it on the right side.
            ("TEXT", [var x, var format]) => $"TEXT(IF(ISNUMBER({x}),({x})*(1+4E-16),{x}),{format})",
            ("CONCATENATE", _) => $"CONCATENATE({string.Join(',', arguments.Select(At15DigitsIfNumber))})",
            _ => Rounding(function, arguments),
        };

    /// <summary>For an operand that may also be a text, a truth value or a blank.</summary>
    public static string At15DigitsIfNumber(string operand) =>
        Literal().IsMatch(operand) ? operand : $"IF(ISNUMBER({operand}),{At15Digits(operand)},{operand})";

    [GeneratedRegex("""^\s*(?:(?:"[^"]*")+|[\d.]*)\s*$""")]
    private static partial Regex Literal();

    /// <summary>The library rounds to between 0 and 15 decimals, and 0 has no logarithm.</summary>
    private static string At15Digits(string number) => $"ROUND({number},MAX(0,14-INT(LOG10(MAX(ABS({number}),0.1)))))";

    /// <summary>Each kind of rounding becomes one to a whole number of units, since scaling has errors too.</summary>
    private static string? Rounding(string function, string[] arguments) =>
        (function, arguments) switch
        {
            ("INT" or "TRUNC", [var x]) => $"{function}({At15Digits($"({x})*1")})",
            ("EVEN" or "ODD", [var x]) => $"(IF(({x})*1<0,-1,1)*{function}({At15Digits($"ABS({x})")}))",
            ("ROUND" or "ROUNDUP" or "ROUNDDOWN" or "TRUNC", [var x, var digits]) => InUnits(
                function,
                x,
                $"10^-TRUNC({(digits.Trim() == "" ? "0" : digits)})",
                0
            ),
            ("CEILING" or "FLOOR", [var x, var unit]) => InUnits(function, x, unit, 1),
            ("CEILING.MATH" or "FLOOR.MATH", [var x]) => InUnits(function.Split('.')[0], x, "1", 1),
            ("CEILING.MATH" or "FLOOR.MATH", [var x, var unit]) => InUnits(
                function.Split('.')[0],
                x,
                $"ABS({unit})",
                1
            ),
            ("MROUND", [var x, var unit]) => InUnits("ROUND", x, unit, 0),
            ("QUOTIENT", [var x, var divisor]) => $"TRUNC({At15Digits($"({x})/({divisor})")})",
            _ => null,
        };

    /// <param name="toWhole">The second argument that makes the function round to a whole number.</param>
    private static string InUnits(string function, string number, string unit, int toWhole)
    {
        string units = $"{function}({At15Digits($"({number})/({unit})")},{toWhole})";
        return $"IF(({unit})=0,0,{At15Digits($"{units}*({unit})")})";
    }
}
