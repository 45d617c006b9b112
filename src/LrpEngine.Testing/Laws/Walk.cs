using LrpEngine.Operators;
using LrpEngine.Routing.Moves;

namespace LrpEngine.Testing.Laws;

/// <summary>Takes one subject through random steps, and holds it to the laws at each.</summary>
internal sealed class Walk(Func<Subject> newSubject, int seed)
{
    private const int Steps = 60;
    private const double UndoChance = 0.4;

    // The step that is under way, and after a failure the one that failed.
    private int step;
    private Rng random;

    /// <summary>Returns how many moves were made.</summary>
    /// <exception cref="LawBrokenException">It has the plan before the step.</exception>
    public int Run()
    {
        try
        {
            var first = Take(newSubject(), Steps, isJudged: true);
            var second = Take(newSubject(), Steps, isJudged: false);
            for (step = 0; step < Steps; step++)
                Compare(first[step], second[step]);
            return first.Count(outcome => outcome.Change is not null);
        }
        catch (Exception failure) when (failure is LawBrokenException or OperatorException)
        {
            var broken = failure as LawBrokenException ?? AsBrokenLaw(failure);
            broken.Plan = PlanBefore(step);
            throw broken;
        }
    }

    /// <summary>Holds a step of the first walk against the same step of the second.</summary>
    private static void Compare(Outcome first, Outcome second)
    {
        bool isRepeated = Equals(first.Change, second.Change);
        Subject.Require(isRepeated, Law.Repeatable, "the same steps gave another move the second time");

        // The runtime may allocate for itself at any one step, so only what happens on both walks counts.
        long bytes = Math.Min(first.Bytes, second.Bytes);
        Subject.Require(bytes == 0, Law.NoAllocation, $"a step allocated {bytes} bytes");
    }

    private static LawBrokenException AsBrokenLaw(Exception failure)
    {
        bool miscounts = failure.InnerException is MalformedMoveException { MiscountsCustomers: true };
        return new(miscounts ? Law.EveryCustomerOnce : Law.WellFormed, failure.Message, failure.InnerException);
    }

    /// <summary>Null for an operator that does not repeat, and fails sooner this time.</summary>
    private Plan? PlanBefore(int last)
    {
        try
        {
            var subject = newSubject();
            Take(subject, last, isJudged: false);
            subject.Perturb(last, ref random);
            return subject.ToPlan();
        }
        catch (OperatorException)
        {
            return null;
        }
    }

    private Outcome[] Take(Subject subject, int steps, bool isJudged)
    {
        random = new((ulong)seed);
        var outcomes = new Outcome[steps];
        Reading? before = null;
        for (step = 0; step < steps; step++)
        {
            bool wasStirred = subject.Perturb(step, ref random);
            if (isJudged && (wasStirred || before is null))
                before = subject.Read();
            var outcome = TakeStep(subject, ref random);
            outcomes[step] = outcome;
            if (before is not null)
                before = outcome.IsKept
                    ? AfterCommit(subject, before, outcome.Change ?? 0)
                    : AfterUndo(subject, before);
        }

        return outcomes;
    }

    private static Outcome TakeStep(Subject subject, ref Rng random)
    {
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        double? change = subject.TryMove(ref random);
        bool isKept = change is not null && !random.Chance(UndoChance);
        if (isKept)
            subject.Commit();
        else
            subject.Undo();
        return new(change, isKept, GC.GetAllocatedBytesForCurrentThread() - allocatedBefore);
    }

    private static Reading AfterCommit(Subject subject, Reading before, double promised)
    {
        var after = subject.Read();
        double scale = Math.Max(before.Scale, after.Scale);
        if (after.Price - before.Price is { } change)
            Subject.RequireClose(change, promised, scale, Law.Delta, "the change in cost");
        return after;
    }

    private static Reading AfterUndo(Subject subject, Reading before)
    {
        try
        {
            Subject.Require(subject.Read().Picture == before.Picture, Law.Undo, "the state differs after an undo");
            return before;
        }
        catch (LawBrokenException broken) when (broken.Law != Law.Undo)
        {
            throw new LawBrokenException(Law.Undo, "the state is not sound after an undo", broken);
        }
    }

    /// <param name="Change">What the step's move promised; null if it made none.</param>
    /// <param name="Bytes">What the step allocated.</param>
    private readonly record struct Outcome(double? Change, bool IsKept, long Bytes);
}
