namespace LrpEngine.Exact.Mip;

/// <summary>A variable, by its number in a <see cref="LinearModel"/>.</summary>
internal readonly record struct Var(int Index)
{
    public static Sum operator *(double factor, Var variable) => new([(variable, factor)]);

    public static Sum operator +(Var a, Sum b) => (Sum)a + b;

    public static Sum operator -(Var a, Sum b) => (Sum)a - b;
}

/// <summary>A linear expression, so that a constraint reads as in its paper.</summary>
internal readonly struct Sum((Var Variable, double Factor)[] terms, double constant = 0)
{
    public (Var Variable, double Factor)[] Terms => terms ?? [];

    public double Constant => constant;

    public static implicit operator Sum(Var variable) => 1 * variable;

    public static implicit operator Sum(double constant) => new([], constant);

    public static Sum operator +(Sum a, Sum b) => new([.. a.Terms, .. b.Terms], a.Constant + b.Constant);

    public static Sum operator -(Sum a, Sum b) => a + -1 * b;

    public static Sum operator *(double factor, Sum sum) =>
        new(Array.ConvertAll(sum.Terms, term => (term.Variable, factor * term.Factor)), factor * sum.Constant);
}

internal static class Sums
{
    public static Sum Total(this IEnumerable<Var> variables) => new([.. variables.Select(variable => (variable, 1.0))]);

    public static Sum Total<T>(this IEnumerable<T> items, Func<T, Sum> term)
    {
        Sum[] parts = [.. items.Select(term)];
        return new([.. parts.SelectMany(part => part.Terms)], parts.Sum(part => part.Constant));
    }
}
