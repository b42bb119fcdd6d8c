using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Curves;

/// <summary>
/// A tape as the formula of the solver of small fits, whose lanes are the rows of one fit, or many fits.
/// </summary>
internal sealed unsafe class TapeFitKernel<TV>(Tape usual, Func<CountForm, Formula> residual)
    : FitKernel<TV>(usual.Parameters.Length, usual.Parameters.Length)
    where TV : unmanaged, ILanes<TV>
{
    // In a record, the slope and the curvature of the loss lie between z and its derivatives.
    private const int LossRegisters = 2;

    private Tape? _misses;

    // Several threads may share the rows of one fit, each with a frame of its own, so the prologue is left to them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Hoist(Sweep sweep, Registers<TV> x, Registers<TV> common)
    {
        _misses = sweep.CountForm == CountForm.Miss ? residual(CountForm.Miss).QuickGradients : null;
        for (int j = 0; j < Unknowns; j++)
        {
            common[j] = x[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Linearize(Registers<TV> common, Registers<TV> data, Registers<TV> records, int count)
    {
        Tape tape = _misses ?? usual;
        Frame<TV> frame = new(tape);
        (int columns, int outputs, int block) = (tape.Columns.Length, tape.Outputs.Length, tape.Block);
        for (int j = 0; j < outputs - 1; j++)
        {
            *frame.Parameter(j) = common[j];
        }

        frame.Begin();
        nint size = outputs + LossRegisters;
        for (; count > 0; count -= block, data += block * columns, records += block * size)
        {
            int length = Math.Min(block, count);
            for (int k = 0; k < columns; k++)
            {
                Registers<TV> source = data + k;
                for (TV* target = frame.Column(k), end = target + length; target < end; source += columns)
                {
                    *target++ = source[0];
                }
            }

            frame.Run(length);
            for (int j = 0; j < outputs; j++)
            {
                Registers<TV> target = records + (j == 0 ? 0 : j + LossRegisters);
                TV* source = frame.Output(j, out nint step);
                for (int i = 0; i < length; i++, source += step, target += size)
                {
                    target[0] = *source;
                }
            }
        }
    }
}
