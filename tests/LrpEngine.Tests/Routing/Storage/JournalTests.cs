using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Storage;

public sealed class JournalTests
{
    [SeededProperty(MaxTest = 30)]
    public void A_journal_lists_each_changed_entry_once_as_it_was_and_an_undo_restores_it(int seed)
    {
        const int Length = 6;
        var random = new Random(seed);
        var journal = new Journal<int>(Length);
        int[] committed = new int[Length];
        for (int transaction = 0; transaction < 30; transaction++)
        {
            int[] current = [.. committed];
            int[] changed = [.. Enumerable.Range(0, random.Next(12)).Select(_ => random.Next(Length))];
            foreach (int index in changed)
            {
                current[index] = random.Next();
                journal.Change(index) = current[index];
            }
            Assert.Equal(changed.Distinct().Select(index => (index, committed[index])), journal.Changes.ToArray());
            Assert.Equal(changed.Distinct().Order(), Enumerable.Range(0, Length).Where(journal.IsChanged));

            if (random.Next(2) == 0)
            {
                journal.Commit();
                committed = current;
            }
            else
                journal.Undo();
            Assert.Equal(committed, journal.Values.ToArray());
        }
    }
}
