using LrpEngine.Search;

namespace LrpEngine.Tests.Search;

public sealed class WorkerPoolTests
{
    [Fact]
    public void A_failure_reaches_the_caller_and_the_pool_goes_on()
    {
        using var workers = new WorkerPool(3);
        Assert.Throws<FormatException>(() =>
            workers.Map(50, (_, index) => index == 20 ? throw new FormatException() : index)
        );
        Assert.Equal(Enumerable.Range(0, 50), workers.Map(50, (_, index) => index));
    }
}
