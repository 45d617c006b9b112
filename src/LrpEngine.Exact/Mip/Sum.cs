namespace LrpEngine.Exact.Mip;

/// <summary>A variable, by its number in a <see cref="LinearModel"/>.</summary>
internal readonly record struct Var(int Index)
{
    public static Sum operator *(double factor, Var variable) => new([new(variable, factor)]);

    public static Sum operator +(Var a, Sum b) => (Sum)a + b;

    public static Sum operator -(Var a, Sum b) => (Sum)a - b;
}

internal readonly record struct Term(Var Variable, double Factor);

/// <summary>A linear expression, so that a constraint reads as in its paper.</summary>
internal readonly struct Sum(Term[] terms, double constant = 0)
{
    public Term[] Terms => terms ?? [];

    public double Constant => constant;

    /// <summary>1 where a binary variable is 0, and 0 where it is 1.</summary>
    public static Sum Not(Var binary) => 1 - (Sum)binary;

    public static implicit operator Sum(Var variable) => 1 * variable;

    public static implicit operator Sum(double constant) => new([], constant);

    public static Sum operator +(Sum a, Sum b) => new([.. a.Terms, .. b.Terms], a.Constant + b.Constant);

    public static Sum operator -(Sum a, Sum b) => a + -1 * b;

    public static Sum operator *(double factor, Sum sum) =>
        new(Array.ConvertAll(sum.Terms, term => new Term(term.Variable, factor * term.Factor)), factor * sum.Constant);
}

internal static class Sums
{
    public static Sum Total(this IEnumerable<Var> variables) =>
        new([.. variables.Select(variable => new Term(variable, 1))]);

    public static Sum Total<T>(this IEnumerable<T> items, Func<T, Sum> term)
    {
        Sum[] parts = [.. items.Select(term)];
        return new([.. parts.SelectMany(part => part.Terms)], parts.Sum(part => part.Constant));
    }
}
