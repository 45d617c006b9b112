namespace LrpEngine.Search;

/// <summary>One round of a <see cref="Race{TUnit, TResult, TPlan}"/>.</summary>
/// <param name="Field">The plans that are still in it.</param>
/// <param name="Runners">For each chain, the place in the field of the plan that it goes on from.</param>
/// <param name="Share">The part of the budget for all of its chains.</param>
internal sealed record Heat<TPlan>(List<TPlan> Field, int[] Runners, double Share);

/// <summary>
/// Spends a budget on a field of plans by successive halving: in each heat the worse plans drop out, and chains go on
/// from the others. A race says who enters, how fast its field shrinks, and what its chains start from.
/// </summary>
internal abstract class Race<TUnit, TResult, TPlan>(ChainPool<TUnit, TResult, TPlan> chains)
    where TUnit : ChainUnit
    where TResult : class
    where TPlan : class, ISolution
{
    /// <summary>Runs heats until the race or the budget ends, and returns the last field.</summary>
    protected List<TPlan> RunHeats(List<TPlan> field)
    {
        while (!chains.Budget.IsOver && NextHeat(field) is { } heat)
        {
            field = heat.Field;
            var efforts = chains.Budget.Divide(heat.Share, heat.Runners.Length);
            var units = new TUnit[efforts.Length];
            for (int i = 0; i < units.Length; i++)
                units[i] = Continue(field, heat.Runners[i], efforts[i]);

            var results = chains.ExecuteAll(units);
            foreach (var chainsOfOne in heat.Runners.Zip(results).GroupBy(each => each.First, each => each.Second))
            {
                var best = chainsOfOne.Best();
                if (Replaces(best, field[chainsOfOne.Key]))
                    field[chainsOfOne.Key] = best;
            }
        }

        return field;
    }

    /// <summary>Null when the race is over.</summary>
    protected abstract Heat<TPlan>? NextHeat(List<TPlan> field);

    /// <summary>A chain that goes on from one plan of the field.</summary>
    protected abstract TUnit Continue(IReadOnlyList<TPlan> field, int runner, Effort effort);

    /// <summary>Whether the best result of a plan's chains takes its place.</summary>
    protected virtual bool Replaces(TPlan result, TPlan runner) => result.Beats(runner);
}
