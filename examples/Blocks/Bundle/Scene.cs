using DcDsl;

namespace Blocks;

/// <summary>Where one camera saw one point.</summary>
internal readonly record struct Sighting(int Camera, int Point, double U, double V);

/// <summary>Sightings, and first guesses of the cameras and the points.</summary>
internal sealed record Scene(Camera[] Cameras, Vector[] Points, Sighting[] Sightings)
{
    /// <summary>The problem, and the guesses as its x.</summary>
    public (Problem Problem, double[] X) Create<TLoss>(TLoss loss)
        where TLoss : struct, IPenalty<TLoss>
    {
        var problem = new Bundle<TLoss>(
            Cameras.Length,
            Points.Length,
            Array.ConvertAll(Sightings, sighting => sighting.Camera),
            Array.ConvertAll(Sightings, sighting => sighting.Point),
            Array.ConvertAll(Sightings, sighting => sighting.U),
            Array.ConvertAll(Sightings, sighting => sighting.V),
            loss);
        double[] x = new double[problem.Unknowns];
        Cameras.CopyTo(problem.Blocks<Camera>(x));
        Points.CopyTo(problem.Blocks<Vector>(x));
        return (problem, x);
    }

    /// <summary>Cameras on an arc about a cloud of points. Each point is seen five times, to half a pixel.</summary>
    public static Scene Simulate(Random random, int cameraCount, int pointCount)
    {
        Camera[] cameras = [.. Enumerable.Range(0, cameraCount).Select(k => new Camera(
            new Vector(0, 2.0 * k / cameraCount, 0) + random.Normals(0.2),
            new Vector(0, 0, -8) + random.Normals(0.5),
            Focal: 800,
            K1: -0.1,
            K2: 0))];
        Vector[] points = [.. Enumerable.Range(0, pointCount).Select(_ => random.Normals(1))];
        Sighting[] sightings =
        [
            .. from point in Enumerable.Range(0, pointCount)
               from camera in Enumerable.Range(0, cameraCount).OrderBy(_ => random.Next()).Take(5)
               let pixel = cameras[camera].Project(points[point])
               select new Sighting(camera, point, pixel.U + random.Normal(0.5), pixel.V + random.Normal(0.5)),
        ];
        return new(
            [.. cameras.Select(camera => camera with { Turn = camera.Turn + random.Normals(0.01), K1 = 0 })],
            [.. points.Select(point => point + random.Normals(0.05))],
            sightings);
    }
}
