namespace DcDsl;

/// <summary>
/// Makes a partial class a <see cref="Problem"/>: the sum of the terms that its attributes and its static methods
/// state.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class DcProblemAttribute : Attribute
{
    /// <summary>Makes the generated constructor and <c>SetData</c> private, for a class that has its own.</summary>
    public bool PrivateConstructor { get; set; }
}
