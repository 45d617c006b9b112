using LrpEngine.Modelling;

namespace LrpEngine;

/// <summary>Which solves an <see cref="Ablation"/> makes.</summary>
public sealed record AblationOptions
{
    /// <summary>Two or more, and none twice. 1 to 8 by default.</summary>
    public IReadOnlyList<long> Seeds
    {
        get;
        init
        {
            var seeds = Frozen.List(value);
            bool isSample = seeds.Count >= 2 && seeds.Distinct().Count() == seeds.Count;
            field = Argument.Require(seeds, isSample, "two or more, and none twice");
        }
    } = Frozen.List(AblationRun.UsualSeeds);

    /// <summary>The names of the operators to leave out in turn. Without any, all that the chains use.</summary>
    public IReadOnlyList<string> Operators
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<string>([]);
}
