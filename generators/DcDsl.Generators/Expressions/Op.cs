namespace DcDsl.Generators.Expressions;

/// <summary>What a node computes. A function is named as it is on <see cref="double"/> and on the lane types.</summary>
internal enum Op
{
    Constant,
    Input,

    /// <summary>C# of the user's that is the same for every row, and is evaluated as it is written.</summary>
    Quoted,

    /// <summary>The span of a curve's parameters, which are its operands.</summary>
    Span,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    MultiplyAdd,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Xor,
    Not,
    Choose,
    Min,
    Max,
    CopySign,
    Abs,
    Floor,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,

    // From here on the lane types have no member of the name, and LaneMath has.
    Sign,
    ExpM1,
    LogP1,
    Pow,
    Tan,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
}
