namespace LrpEngine.Modelling.Generating;

/// <summary>An option of a model's generator. The command gives it a flag, help and a check of its value.</summary>
/// <param name="name">The flag, as in <c>--depots</c>.</param>
internal abstract class GeneratorOption(string name, string help)
{
    public string Name => name;

    public string Help => help;

    /// <summary>A second flag with the same meaning.</summary>
    public string? Alias { get; init; }
}

/// <summary>A whole number in a range.</summary>
internal sealed class CountOption(string name, string help, int least, int most) : GeneratorOption(name, help)
{
    public int Least => least;

    public int Most => most;
}

/// <summary>A number that is not negative.</summary>
internal sealed class NumberOption(string name, string help) : GeneratorOption(name, help);

/// <summary>One of a few words.</summary>
internal sealed class ChoiceOption(string name, string help, params string[] choices) : GeneratorOption(name, help)
{
    public string[] Choices => choices;
}
