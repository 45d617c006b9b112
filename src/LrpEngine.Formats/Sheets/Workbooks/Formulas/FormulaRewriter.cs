using System.Text;
using System.Text.RegularExpressions;

namespace LrpEngine.Formats.Sheets;

/// <summary>Walks a formula, and puts the <see cref="Substitutes"/> in place of its calls and operands.</summary>
internal sealed partial class FormulaRewriter
{
    // A spreadsheet allows 8,192 characters and 64 levels. The rewriting repeats operands, and so needs room to grow.
    private const int LongestFormula = 1 << 17;
    private const int DeepestNesting = 128;

    private readonly string[] tokens;
    private int next;

    private FormulaRewriter(string formula) => tokens = [.. Token().Matches(formula).Select(token => token.Value)];

    private string Next => next < tokens.Length ? tokens[next] : "";

    private bool IsAtExpressionEnd => Next is "" or "," or ")";

    /// <summary>Null if the formula is, or would become, too long.</summary>
    public static string? Rewrite(string formula)
    {
        if (formula.Length > LongestFormula)
            return null;
        var reader = new FormulaRewriter(formula);
        try
        {
            string rewritten = reader.ReadExpression(depth: 0, isInArray: false);
            return reader.Next == "" ? rewritten : formula;
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    /// <summary>
    /// A text, a sheet's name, an array or a table's column; a name with any opening bracket; a comparison; or one
    /// other character.
    /// </summary>
    [GeneratedRegex("""(?:"[^"]*")+|(?:'[^']*')+|\{[^}]*\}|\[[^\]]*\]|[\w.]+\(?|<[=>]|>=|.""", RegexOptions.Singleline)]
    private static partial Regex Token();

    /// <summary>Up to the next comma or closing bracket.</summary>
    /// <param name="isInArray">There the library would apply a function to one cell of a range alone.</param>
    /// <exception cref="OverflowException">The formula is too long or too deep.</exception>
    private string ReadExpression(int depth, bool isInArray)
    {
        string operand = ReadOperand(depth, isInArray);
        if (IsAtExpressionEnd)
            return operand;
        StringBuilder expression = new();
        while (true)
        {
            expression.Append(isInArray ? operand : Substitutes.At15DigitsIfNumber(operand));
            if (expression.Length > LongestFormula)
                throw new OverflowException();
            if (IsAtExpressionEnd)
                return expression.ToString();
            expression.Append(tokens[next++]);
            operand = ReadOperand(depth, isInArray);
        }
    }

    /// <summary>Of a comparison or a join of texts, which bind less tightly than all arithmetic.</summary>
    private string ReadOperand(int depth, bool isInArray)
    {
        StringBuilder operand = new();
        while (!IsAtExpressionEnd && Next is not ("&" or "=" or "<" or ">" or "<=" or ">=" or "<>"))
        {
            string token = tokens[next++];
            operand.Append(token.EndsWith('(') ? ReadCall(token[..^1], depth + 1, isInArray) : token);
            if (operand.Length > LongestFormula)
                throw new OverflowException();
        }
        return operand.ToString();
    }

    /// <param name="name">Empty for plain brackets.</param>
    private string ReadCall(string name, int depth, bool isInArray)
    {
        if (depth > DeepestNesting)
            throw new OverflowException();
        string function = name.ToUpperInvariant().Replace("_XLFN.", "");
        isInArray |= function == "SUMPRODUCT";
        List<string> arguments = [ReadExpression(depth, isInArray)];
        while (Next == ",")
        {
            next++;
            arguments.Add(ReadExpression(depth, isInArray));
        }
        next++;
        return Substitutes.For(function, [.. arguments]) ?? $"{name}({string.Join(',', arguments)})";
    }
}
