using FsCheck;
using FsCheck.Fluent;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Testing.Drawing;

namespace LrpEngine.Testing.Laws;

/// <summary>
/// Has FsCheck draw problems for an operator to walk through, and shrink the first in which it breaks a law.
/// </summary>
internal static class Trial
{
    /// <param name="subjects">
    /// Given a problem and a seed: a maker of equal subjects, or null if the problem has no plan to walk from.
    /// </param>
    /// <returns>How many moves were judged.</returns>
    /// <exception cref="LawBrokenException">The operator broke one.</exception>
    public static int Run(Type[] models, Func<Instance, int, Func<Subject>?> subjects, LawOptions options) =>
        Invariant.Run(() =>
        {
            int moves = 0;
            var smallest = (LawBrokenException?)null;
            var config = Config
                .QuickThrowOnFailure.WithMaxTest(options.Cases)
                .WithQuietOnSuccess(true)
                .WithReplay((ulong)options.Seed, 1);
            try
            {
                foreach (var model in models)
                {
                    var cases = Arb.From(Arbitraries.Cases(model, isRoomy: true), each =>
                        Shrinker.Shrink(each.Problem).Select(less => (less, each.Seed))
                    );
                    Prop.ForAll(cases, each => Judge(each.Problem, each.Seed)).Check(config);
                }
            }
            catch (Exception) when (smallest is not null)
            {
                throw smallest;
            }

            return moves > 0 ? moves : throw new LawBrokenException(Law.MakesMoves, "it made no move in any case");

            void Judge(Problem problem, int seed)
            {
                try
                {
                    if (subjects(ProblemMapping.Bind(problem), seed) is { } newSubject)
                        moves += new Walk(newSubject, seed).Run();
                }
                catch (LawBrokenException broken)
                {
                    broken.Problem = problem;
                    smallest = broken;
                    throw;
                }
            }
        });
}
