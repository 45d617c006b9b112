using System.Runtime.CompilerServices;

namespace LrpEngine;

/// <summary>Checks what a caller of the library sets.</summary>
internal static class Argument
{
    public static T Require<T>(T value, bool isValid, string wanted, [CallerMemberName] string name = "") =>
        isValid ? value : throw new ArgumentOutOfRangeException(name, value, $"{name} must be {wanted}.");
}
