using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace LrpEngine.Tests.Support;

/// <summary>A property that tries the same cases on every run.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute()
    {
        Replay = "(20261225,1)";
        QuietOnSuccess = true;
        Arbitrary = [typeof(Seeds)];
    }

    /// <summary>An int is a seed: it has the whole range, and a smaller one is no simpler.</summary>
    public static class Seeds
    {
        public static Arbitrary<int> Any() => Gen.Choose(0, int.MaxValue - 1).ToArbitrary();
    }
}
