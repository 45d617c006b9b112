using LrpEngine.Modelling;

namespace LrpEngine.Library;

/// <summary>
/// Finds the <see cref="Problem"/> of a model by its name: that of <c>multi-period</c> is <c>MultiPeriodProblem</c>.
/// </summary>
internal static class PublicTypes
{
    extension(ModelDefinition model)
    {
        /// <summary>The problem as the library's callers build it.</summary>
        /// <exception cref="InvalidInputException">The model has no such type.</exception>
        public Type PublicType
        {
            get
            {
                string name = $"{typeof(Problem).Namespace}.{model.Name.Replace("-", "")}{nameof(Problem)}";
                return typeof(Problem).Assembly.GetType(name, throwOnError: false, ignoreCase: true)
                    ?? throw new InvalidInputException(
                        "",
                        $"this is a {model.Name} problem, which only the command solves",
                        DiagnosticCode.Unsupported
                    );
            }
        }
    }
}
