using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>What something costs, and by how much it breaks its limits.</summary>
internal readonly record struct Charge(double Cost, double Excess)
{
    [MethodImpl(Compile.Inline)]
    public static Charge operator +(Charge a, Charge b) => new(a.Cost + b.Cost, a.Excess + b.Excess);

    [MethodImpl(Compile.Inline)]
    public static Charge operator -(Charge a, Charge b) => new(a.Cost - b.Cost, a.Excess - b.Excess);
}
