using LrpEngine.Modelling.Generating;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// What the readers and the command know of a model. Each model has one, in its own folder and listed in the catalog.
/// Whatever depends on a problem's data is asked of the <see cref="Instance"/>.
/// </summary>
internal abstract class ModelDefinition
{
    private const string TemplateFile = "template.json";

    /// <summary>As in files, such as <c>location-routing</c>.</summary>
    public abstract string Name { get; }

    /// <summary>A table or setting that suggests this model in a file that forgets to name one.</summary>
    public virtual string? TypicalField => null;

    /// <summary>Whether a plan must say how much each stop gets, so that its stops alone are no plan.</summary>
    public virtual bool PlansNeedQuantities => false;

    /// <summary>The help for the model's <c>generate</c> command.</summary>
    public abstract string GeneratorHelp { get; }

    public abstract GeneratorOption[] GeneratorOptions { get; }

    /// <summary>Built on the first call, so that a run pays only for its own model's.</summary>
    public abstract ModelSchema Schema();

    /// <exception cref="InvalidInputException">
    /// The tables have faults, those that a reader found among them.
    /// </exception>
    public abstract Instance Bind(ProblemTables tables);

    /// <summary>Draws a random problem. The same arguments give the same one.</summary>
    public abstract ProblemTables Generate(GeneratorArguments arguments);

    /// <summary>A small problem to edit, in UTF-8. The build embeds it from the model's folder.</summary>
    public byte[] Template()
    {
        var type = GetType();
        using var resource = type.Assembly.GetManifestResourceStream(type, TemplateFile)
            ?? throw new InvalidOperationException($"The folder of {type.Name} has no {TemplateFile}.");
        var utf8 = new byte[resource.Length];
        resource.ReadExactly(utf8);
        return utf8;
    }
}
