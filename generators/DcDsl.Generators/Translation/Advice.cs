using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>What to write in place of code that cannot be translated.</summary>
internal static class Advice
{
    public const string Operators = "use +, -, *, / and comparisons on doubles, and !, && and || on conditions";

    public static string OpenType(string parameter, string owner) =>
        $"'{owner}' is compiled once, whatever '{parameter}' is; declare one for each type in place of "
        + $"'{parameter}', and share the code in a static class, as in 'Shared<MyType>.Formula(x)'";

    public static string NoImplementation(ITypeSymbol type, ISymbol member) =>
        $"which '{member.Name}' runs for '{type.Name}' is not known here; use a class or struct that implements "
        + $"'{member.ContainingType.ToDisplayString()}' and no other form of it, or call the method directly";

    public static string For(IOperation operation) => operation switch
    {
        IInvalidOperation or { Type.TypeKind: TypeKind.Error } => "mend the compile error in it first",
        IPropertyReferenceOperation { Instance.Type: ITypeParameterSymbol } =>
            "implement it as a public property of the type argument, or pass its value as a double",
        IPropertyReferenceOperation { ConstrainedToType: not null } => "make it a method, and call that",
        IFieldReferenceOperation or IPropertyReferenceOperation or IArrayElementReferenceOperation =>
            "make it a const, or pass it as a parameter, which becomes a column of row data",
        ILocalReferenceOperation => "give the variable a value first",
        ILoopOperation or IBranchOperation => "use a 'for' loop with constant bounds and no 'break' or 'continue'",
        ISwitchOperation or ISwitchExpressionOperation or IIsPatternOperation => "use comparisons with 'if' or '?:'",
        IThrowOperation or ITryOperation or IConversionOperation { Operand: IThrowOperation } =>
            "return double.NaN where there is no value",
        IInvocationOperation => "remove the call, or use its result; code here has no side effects",
        IAssignmentOperation or IIncrementOrDecrementOperation => "assign one double in a statement of its own",
        IConversionOperation or ILiteralOperation => "compute in double throughout; Math.Floor rounds down",
        _ => "use doubles, arithmetic, locals, conditionals and calls of static methods",
    };
}
