namespace DcDsl.Models;

/// <summary>Phase retrieval through a complex matrix, or through an operator of your own that mixes well.</summary>
/// <param name="map">A. The neighbours of an entry of x are those before and after it.</param>
public sealed class ComplexPhaseRetrieval(ComplexOperator map)
    : PhaseModel(map ?? throw new ArgumentNullException(nameof(map)), frames: 1)
{
    private protected override Statement State(Readings readings, CancellationToken cancellationToken) =>
        new DirectStatement(readings, Operator, Operator.Inputs, Smoothness, Start);
}
