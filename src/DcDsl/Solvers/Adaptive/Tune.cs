namespace DcDsl.Solvers;

internal static class Tune
{
    public static readonly double Caution = D("CAUTION", 1e-2), Damping = D("DAMP", 1e-2), Decay = D("DECAY", 0.3), Relax = D("RELAX", 0.2), Probe = D("PROBE", 0.1), Bend = D("BEND", 0.5), A = D("TA", 0), B = D("TB", 0), C = D("TC", 0);
    public static readonly bool Trace = D("TRACE", 0) > 0, D2 = D("TRACE", 0) > 1;

    public static double D(string name, double value) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;

    public static int I(string name, int value) => (int)D(name, value);
}
