using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>What to write in place of code that cannot be translated.</summary>
internal static class Advice
{
    public const string Operators = "use +, -, *, / and comparisons on doubles, and !, && and || on conditions";

    public static string For(IOperation operation) => operation switch
    {
        IInvalidOperation or { Type.TypeKind: TypeKind.Error } => "mend the compile error in it first",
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
