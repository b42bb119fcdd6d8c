using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DcDsl.Generators.Support;

/// <summary>Writes constants as C#, the same in every culture.</summary>
internal static class Literals
{
    public static string Of(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Of(string value) => SymbolDisplay.FormatLiteral(value, quote: true);

    public static string Of(double value)
    {
        if (double.IsNaN(value))
        {
            return "double.NaN";
        }

        if (double.IsInfinity(value))
        {
            return value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        if (value == 0)
        {
            return 1 / value < 0 ? "-0.0" : "0.0";
        }

        // "R" does not always round-trip on the .NET Framework, which hosts the compiler in Visual Studio.
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) || read != value)
        {
            text = value.ToString("G17", CultureInfo.InvariantCulture);
        }

        return text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text;
    }

    /// <summary>An attribute's argument, as an expression of the same type.</summary>
    public static string Of(TypedConstant constant) => constant switch
    {
        { IsNull: true } => "null",
        { Kind: TypedConstantKind.Array } =>
            $"new {constant.Type!.Code()} {{ {string.Join(", ", constant.Values.Select(Of))} }}",
        { Value: ITypeSymbol type } => $"typeof({type.Code()})",
        _ => Of(constant.Value, constant.Type!),
    };

    public static string Of(object? value, ITypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Enum && EnumMember(type, value) is { } member)
        {
            return $"{type.Code()}.{NameScope.Escape(member.Name)}";
        }

        string text = value switch
        {
            null => "default",
            double or float => Of(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
            decimal number => number.ToString(CultureInfo.InvariantCulture) + "m",
            _ => SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false)!,
        };
        bool typed = type.SpecialType is SpecialType.System_Double or SpecialType.System_Int32
            or SpecialType.System_Boolean or SpecialType.System_String;
        return typed && value is not null ? text : $"({type.Code()})({text})";
    }

    public static IFieldSymbol? EnumMember(ITypeSymbol type, object? value) =>
        type.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => Equals(field.ConstantValue, value));
}
