using DcDsl.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>The points with the lowest distinct objectives that have been offered, lowest first.</summary>
internal sealed class Shortlist(int unknowns)
{
    private const int Capacity = 32;

    // Objectives this close are the same fit, found again.
    private const double SameFit = 1e-6;

    private readonly Column _points = Column.Allocate(Capacity * unknowns);
    private readonly double[] _objectives = new double[Capacity];

    public int Count { get; private set; }

    public Column this[int place] => _points.Slice(place * unknowns, unknowns);

    public double ObjectiveAt(int place) => _objectives[place];

    /// <summary>Starts with one point, which need not be finite.</summary>
    public void Begin(Column point, double objective)
    {
        (Count, _objectives[0]) = (1, double.IsNaN(objective) ? double.PositiveInfinity : objective);
        this[0].CopyFrom(point);
    }

    /// <summary>The place that a point would get, or null if it is known or too high.</summary>
    public int? PlaceOf(double objective)
    {
        double margin = SameFit * Math.Abs(objective);
        int place = 0;
        while (place < Count && _objectives[place] < objective - margin)
        {
            place++;
        }

        bool isKnown = place < Count && _objectives[place] <= objective + margin;
        return isKnown || place == Capacity || !double.IsFinite(objective) ? null : place;
    }

    /// <summary>Returns whether the point is the new first.</summary>
    public bool Offer(Column point, double objective)
    {
        if (PlaceOf(objective) is not { } place)
        {
            return false;
        }

        Count = Math.Min(Count + 1, Capacity);
        for (int later = Count - 1; later > place; later--)
        {
            this[later].CopyFrom(this[later - 1]);
            _objectives[later] = _objectives[later - 1];
        }

        this[place].CopyFrom(point);
        _objectives[place] = objective;
        return place == 0;
    }
}
