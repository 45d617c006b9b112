using LrpEngine.Operators;
using LrpEngine.Routing.Moves;

namespace LrpEngine.Testing.Laws;

/// <summary>Takes one subject through random steps, and holds it to the laws at each.</summary>
internal sealed class Walk(Func<Subject> newSubject, int seed)
{
    private const int Steps = 60;
    private const double UndoChance = 0.4;

    private int step;

    /// <summary>Returns how many moves were made.</summary>
    /// <exception cref="LawBrokenException">It has the plan before the step.</exception>
    public int Run()
    {
        try
        {
            // The runtime may allocate for itself at any one step, so only what happens on both walks counts.
            var first = Take(Steps, isJudged: true).Trace;
            var second = Take(Steps, isJudged: false).Trace;
            for (step = 0; step < Steps; step++)
            {
                Subject.Require(
                    Equals(first[step].Change, second[step].Change),
                    Law.Repeatable,
                    "the same steps gave another move the second time"
                );
                long bytes = Math.Min(first[step].Bytes, second[step].Bytes);
                Subject.Require(bytes == 0, Law.NoAllocation, $"a step allocated {bytes} bytes");
            }

            return first.Count(each => each.Change is not null);
        }
        catch (Exception failure) when (failure is LawBrokenException or OperatorException)
        {
            var broken =
                failure as LawBrokenException
                ?? new(
                    failure.InnerException is MalformedMoveException { MiscountsCustomers: true }
                        ? Law.EveryCustomerOnce
                        : Law.WellFormed,
                    failure.Message,
                    failure.InnerException
                );
            broken.Plan = PlanBefore(step);
            throw broken;
        }
    }

    /// <summary>Null for an operator that does not repeat, and fails sooner this time.</summary>
    private Plan? PlanBefore(int last)
    {
        try
        {
            return Take(last, isJudged: false).Subject.ToPlan();
        }
        catch (OperatorException)
        {
            return null;
        }
    }

    private (Subject Subject, (double? Change, long Bytes)[] Trace) Take(int steps, bool isJudged)
    {
        var subject = newSubject();
        var random = new Rng((ulong)seed);
        var trace = new (double?, long)[steps];
        Reading? before = null;
        for (step = 0; step < steps; step++)
        {
            if ((subject.Stir(step, ref random) || before is null) && isJudged)
                before = subject.Read();
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            double? change = subject.TryMove(ref random);
            bool isKept = change is not null && !random.Chance(UndoChance);
            if (isKept)
                subject.Commit();
            else
                subject.Undo();
            trace[step] = (change, GC.GetAllocatedBytesForCurrentThread() - allocated);
            if (before is not null)
                before = isKept ? AfterCommit(subject, before, change ?? 0) : AfterUndo(subject, before);
        }

        return (subject, trace);
    }

    private static Reading AfterCommit(Subject subject, Reading before, double promised)
    {
        var after = subject.Read();
        if (after.Price - before.Price is { } change)
            Subject.RequireClose(
                change,
                promised,
                Math.Max(before.Scale, after.Scale),
                Law.Delta,
                "the change in cost"
            );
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
}
