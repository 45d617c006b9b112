using System.Globalization;

namespace LrpEngine.Modelling.Generating;

/// <summary>What the user gave a generator. An option that was left out reads as null.</summary>
/// <param name="textOf">An option's value, which has passed its check.</param>
internal sealed class GeneratorArguments(long seed, Func<GeneratorOption, string?> textOf)
{
    public long Seed => seed;

    public int? Count(CountOption option) =>
        textOf(option) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    public double? Number(NumberOption option) =>
        textOf(option) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

    public string? Choice(ChoiceOption option) => textOf(option);
}
