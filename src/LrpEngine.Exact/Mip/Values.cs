namespace LrpEngine.Exact.Mip;

/// <summary>A value for each variable of a model.</summary>
internal sealed class Values(double[] values)
{
    // A simplex solution is right to about 15 digits, and a plan's balances must hold to 9.
    private const string KeptDigits = "G13";

    // A quantity below this share of the model's largest is the solver's rounding error.
    private const double Noise = 1e-11;

    public double this[Var variable]
    {
        get => values[variable.Index];
        set => values[variable.Index] = value;
    }

    public void Set(Var binary, bool isSet = true) => this[binary] = isSet ? 1 : 0;

    /// <summary>Whether a binary variable is nearer to 1 than to 0.</summary>
    public bool IsSet(Var variable) => this[variable] > 0.5;

    /// <summary>
    /// Without the solver's noise, in a model whose quantities are up to about <paramref name="scale"/>.
    /// </summary>
    public double Quantity(Sum sum, double scale)
    {
        double value = sum.Constant + sum.Terms.Sum(term => term.Factor * this[term.Variable]);
        return Math.Abs(value) > Noise * scale ? double.Parse(value.ToString(KeptDigits)) : 0;
    }
}
