using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Storage;

public sealed class IndexSetTests
{
    [SeededProperty(MaxTest = 30)]
    public void It_has_the_members_of_a_plain_set_after_any_changes(int seed)
    {
        const int Bound = 6;
        var random = new Random(seed);
        var set = new IndexSet(Bound);
        SortedSet<int> plain = [];
        for (int step = 0; step < 200; step++)
        {
            int index = random.Next(Bound);
            switch (random.Next(20))
            {
                case 0:
                    set.Clear();
                    plain.Clear();
                    break;
                case < 8:
                    set.Remove(index);
                    plain.Remove(index);
                    break;
                default:
                    set.Add(index);
                    plain.Add(index);
                    break;
            }
            Assert.Equal(plain.ToArray(), set.Members.ToArray().Order());
            Assert.Equal(plain.ToArray(), Enumerable.Range(0, Bound).Where(set.Contains));
        }
    }
}
