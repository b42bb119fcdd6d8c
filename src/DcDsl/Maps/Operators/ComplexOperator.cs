using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl;

/// <summary>
/// A linear map of complex vectors. As a <see cref="LinearOperator"/> it works on their real and imaginary parts in
/// turn, and so has twice the rows and columns. Solves on several threads call it concurrently.
/// </summary>
public abstract class ComplexOperator : LinearOperator
{
    /// <summary>Sets the shape.</summary>
    /// <param name="outputs">The complex numbers in Ax.</param>
    /// <param name="inputs">The complex numbers in x.</param>
    protected ComplexOperator(int outputs, int inputs)
        : base(Doubled(outputs, nameof(outputs)), Doubled(inputs, nameof(inputs)))
    {
    }

    /// <summary>The complex numbers in Ax.</summary>
    public int Outputs => Rows / 2;

    /// <summary>The complex numbers in x.</summary>
    public int Inputs => Columns / 2;

    /// <summary>The operator that gives the outputs of each part in turn, all from the same x.</summary>
    public static ComplexOperator Stack(params IEnumerable<ComplexOperator> parts) => OperatorStack.Of(parts);

    /// <summary>The operator that applies this one, and then <paramref name="next"/>.</summary>
    public ComplexOperator Then(ComplexOperator next)
    {
        ArgumentNullException.ThrowIfNull(next);
        return next.Inputs == Outputs
            ? new Composition(this, next)
            : throw new ArgumentException(
                Require.Text($"next takes {next.Inputs} numbers, but the operator before it gives {Outputs}."),
                nameof(next));
    }

    /// <summary>Overwrites <paramref name="result"/> with Ax.</summary>
    public abstract void Apply(ReadOnlySpan<Complex> x, Span<Complex> result);

    /// <summary>Overwrites <paramref name="result"/> with Aᴴy, the product with the conjugate transpose.</summary>
    public abstract void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result);

    /// <summary>Adds Aᴴy to <paramref name="result"/>. Override it where that can be done in one pass.</summary>
    public virtual void AddAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        using var product = new Borrowed<Complex>(Inputs);
        ApplyAdjoint(y, product.Span);
        TensorPrimitives.Add(Parts(result), Parts(product.Span), Parts(result));
    }

    /// <summary>
    /// Adds Σᵢ wᵢ·|Aᵢⱼ|², or an estimate of it, to entry j of <paramref name="result"/>. The solver scales the
    /// unknowns by it. Returns false, as it does unless overridden, to have it estimated from random products.
    /// </summary>
    public virtual bool TryAddColumnSquares(ReadOnlySpan<double> weights, Span<double> result) => false;

    /// <inheritdoc/>
    public sealed override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Length(x.Length, Columns, nameof(x));
        Require.Length(result.Length, Rows, nameof(result));
        Apply(MemoryMarshal.Cast<double, Complex>(x), MemoryMarshal.Cast<double, Complex>(result));
    }

    /// <inheritdoc/>
    public sealed override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result)
    {
        Require.Length(y.Length, Rows, nameof(y));
        Require.Length(result.Length, Columns, nameof(result));
        ApplyAdjoint(MemoryMarshal.Cast<double, Complex>(y), MemoryMarshal.Cast<double, Complex>(result));
    }

    /// <summary>The diagonal of AᵀWA as a real operator, with the two weights of an output taken as equal.</summary>
    internal bool TryWriteSquares(ReadOnlySpan<double> weights, Span<double> result)
    {
        using var even = new Borrowed<double>(Outputs);
        for (int i = 0; i < Outputs; i++)
        {
            even.Span[i] = (weights[2 * i] + weights[(2 * i) + 1]) / 2;
        }

        result.Clear();
        bool isKnown = TryAddColumnSquares(even.Span, result[..Inputs]);
        Pairs.Double(result[..Columns]);
        return isKnown;
    }

    /// <summary>Throws unless the two sides of a product have the operator's shape, and lie apart.</summary>
    protected void CheckProduct<T>(ReadOnlySpan<T> inputs, ReadOnlySpan<T> outputs)
    {
        if (inputs.Length != Inputs || outputs.Length != Outputs)
        {
            throw new ArgumentException(
                Require.Text($"The operator maps {Inputs} numbers to {Outputs}, ") +
                Require.Text($"but was given {inputs.Length} and {outputs.Length}."));
        }

        if (inputs.Overlaps(outputs))
        {
            throw new ArgumentException("The result of a product must not overlap its argument.");
        }
    }

    private static Span<double> Parts(Span<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    private static int Doubled(int count, string name) => count is >= 1 and <= int.MaxValue / 2
        ? 2 * count
        : throw Require.Range(name, $"from 1 to {int.MaxValue / 2}", count);
}
