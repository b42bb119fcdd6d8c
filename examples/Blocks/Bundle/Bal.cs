using System.Runtime.InteropServices;

namespace Blocks;

/// <summary>
/// Reads the text format of Bundle Adjustment in the Large: three counts, a line for each sighting, and then the nine
/// numbers of each camera and the three of each point.
/// </summary>
internal static class Bal
{
    public static Scene Read(string path)
    {
        (int Cameras, int Points, int Sightings) counts = default;
        List<Sighting> sightings = [];
        List<double> numbers = [];
        foreach (Line line in Line.Read(path))
        {
            if (counts.Sightings == 0)
            {
                line.Expect(3, "the header of cameras, points and sightings");
                counts = line.Index(2) > 0
                    ? (line.Index(0), line.Index(1), line.Index(2))
                    : throw line.Error("there are no sightings");
            }
            else if (sightings.Count < counts.Sightings)
            {
                line.Expect(4, $"sighting {sightings.Count + 1} of {counts.Sightings}");
                (int camera, int point) = (line.Index(0, counts.Cameras), line.Index(1, counts.Points));
                sightings.Add(new(camera, point, line.Real(2), line.Real(3)));
            }
            else
            {
                numbers.AddRange(Enumerable.Range(0, line.Words.Length).Select(line.Real));
            }
        }

        long expected = (9L * counts.Cameras) + (3L * counts.Points);
        if (sightings.Count == 0 || numbers.Count != expected)
        {
            throw new InvalidDataException(
                $"{path} holds {sightings.Count} sightings and {numbers.Count} numbers for cameras and points, " +
                (expected == 0 ? "and no header." : $"but its header calls for {counts.Sightings} and {expected}."));
        }

        Span<double> all = CollectionsMarshal.AsSpan(numbers);
        return new(
            [.. MemoryMarshal.Cast<double, Camera>(all[..(9 * counts.Cameras)])],
            [.. MemoryMarshal.Cast<double, Vector>(all[(9 * counts.Cameras)..])],
            [.. sightings]);
    }
}
