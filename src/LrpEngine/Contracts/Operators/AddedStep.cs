namespace LrpEngine.Operators;

/// <summary>Does something with a user's struct, whose type is known only at run time.</summary>
internal interface IAddedStepUser<out TResult>
{
    TResult UseMove<TOperator>(TOperator move)
        where TOperator : struct, IOperator;

    TResult UseRuin<TRule>(TRule rule)
        where TRule : struct, IRuinRule;
}

/// <summary>
/// Hides the type of a user's struct, so that the JIT can specialise it as it does the built-in ones.
/// </summary>
internal abstract class AddedStep
{
    public abstract TResult Accept<TResult>(IAddedStepUser<TResult> user);
}

internal sealed class AddedMove<TOperator>(TOperator move) : AddedStep
    where TOperator : struct, IOperator
{
    public override TResult Accept<TResult>(IAddedStepUser<TResult> user) => user.UseMove(move);
}

internal sealed class AddedRuin<TRule>(TRule rule) : AddedStep
    where TRule : struct, IRuinRule
{
    public override TResult Accept<TResult>(IAddedStepUser<TResult> user) => user.UseRuin(rule);
}
