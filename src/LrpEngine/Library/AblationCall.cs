using LrpEngine.Modelling;
using LrpEngine.Models;

namespace LrpEngine.Library;

/// <summary>One call of an ablation through the library.</summary>
internal static class AblationCall
{
    public static Ablation Run(
        Problem problem,
        SolveOptions options,
        AblationOptions ablation,
        CancellationToken cancellation
    )
    {
        if (options is not { TargetCost: null, NoImprovementTime: null, NoImprovementIterations: null })
        {
            throw new ArgumentException(
                "An ablation compares solves of one length, so only TimeLimit and IterationLimit may stop them.",
                nameof(options)
            );
        }

        var report = SolveCall.InCallersCulture(options.Progress);
        return Invariant.Run(() =>
        {
            var tables = ProblemMapping.ToTables(problem);
            var instance = ModelCatalog.Bind(tables);
            OperatorFit.Require(options.Operators, instance);
            var settings = new SolveCall(tables, instance, report).Settings(options);
            return new AblationRun(instance, settings, ablation.Seeds).Run(ablation.Operators, cancellation);
        });
    }
}
