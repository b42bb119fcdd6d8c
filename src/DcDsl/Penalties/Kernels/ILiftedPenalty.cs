using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>
/// A scalar penalty on whole registers. The generator writes these members for a <c>[DcPenalty]</c> struct; any other
/// struct inherits versions that call its scalar methods lane by lane.
/// </summary>
/// <typeparam name="TSelf">The penalty.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILiftedPenalty<TSelf>
    where TSelf : struct, ILiftedPenalty<TSelf>
{
    /// <summary>How many numbers <see cref="Hoist"/> writes.</summary>
    static virtual int ConstantCount => 1;

    /// <summary>Works out everything that does not depend on z, once for each smoothing.</summary>
    static virtual void Hoist(in TSelf penalty, double smoothing, Column constants) => constants[0] = smoothing;

    /// <summary>The value at z.</summary>
    static virtual TV ValueLanes<TV>(in TSelf penalty, Column constants, TV z)
        where TV : unmanaged, ILanes<TV> => throw new NotSupportedException();

    /// <summary>The derivative of the value; at a kink, any number between the one-sided ones.</summary>
    static virtual TV SlopeLanes<TV>(in TSelf penalty, Column constants, TV z)
        where TV : unmanaged, ILanes<TV> => throw new NotSupportedException();

    /// <summary>The second derivative of a smooth penalty.</summary>
    static virtual TV CurvatureLanes<TV>(in TSelf penalty, Column constants, TV z)
        where TV : unmanaged, ILanes<TV> => throw new NotSupportedException();

    /// <summary>The prox of a nonsmooth penalty.</summary>
    static virtual TV ProxLanes<TV>(in TSelf penalty, Column constants, TV z)
        where TV : unmanaged, ILanes<TV> => throw new NotSupportedException();

    /// <summary>The derivative of the prox with respect to z.</summary>
    static virtual TV ProxSlopeLanes<TV>(in TSelf penalty, Column constants, TV z)
        where TV : unmanaged, ILanes<TV> => throw new NotSupportedException();
}
