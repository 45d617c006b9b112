using FsCheck;
using FsCheck.Fluent;
using LrpEngine.Library;
using LrpEngine.Modelling;

namespace LrpEngine.Testing.Laws;

/// <summary>
/// Has FsCheck draw problems for an operator to walk through, and shrink the first in which it breaks a law.
/// </summary>
internal sealed class Trial
{
    private readonly Func<Instance, int, Func<Subject>?> subjects;
    private int moves;

    // FsCheck tries ever simpler cases, so the last failure is the smallest.
    private LawBrokenException? lastFailure;

    private Trial(Func<Instance, int, Func<Subject>?> subjects) => this.subjects = subjects;

    /// <param name="subjects">
    /// Given a problem and a seed: a maker of equal subjects, or null if the problem has no plan to walk from.
    /// </param>
    /// <returns>How many moves were judged.</returns>
    /// <exception cref="LawBrokenException">The operator broke one.</exception>
    public static int Run(Type[] models, Func<Instance, int, Func<Subject>?> subjects, LawOptions options) =>
        Invariant.Run(() => new Trial(subjects).JudgeAll(models, options));

    private int JudgeAll(Type[] models, LawOptions options)
    {
        var config = Config
            .QuickThrowOnFailure.WithMaxTest(options.Cases)
            .WithQuietOnSuccess(true)
            .WithReplay((ulong)options.Seed, 1);
        try
        {
            foreach (var model in models)
            {
                var cases = Arb.From(Arbitraries.Cases(model, isRoomy: true), drawn => drawn.Shrink());
                Prop.ForAll(cases, Judge).Check(config);
            }
        }
        catch (Exception) when (lastFailure is not null)
        {
            throw lastFailure;
        }

        return moves > 0 ? moves : throw new LawBrokenException(Law.MakesMoves, "it made no move in any case");
    }

    private void Judge(DrawnCase drawn)
    {
        try
        {
            if (subjects(ProblemMapping.Bind(drawn.Problem), drawn.Seed) is { } newSubject)
                moves += new Walk(newSubject, drawn.Seed).Run();
        }
        catch (LawBrokenException broken)
        {
            broken.Problem = drawn.Problem;
            lastFailure = broken;
            throw;
        }
    }
}
