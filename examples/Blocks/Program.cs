using Blocks;

// With no arguments it runs every example on simulated data.
Dictionary<string, Func<string[], bool>> examples = new()
{
    ["homography"] = HomographyExample.Run,
    ["globalfit"] = GlobalFitExample.Run,
    ["posegraph"] = PoseGraphExample.Run,
    ["bundle"] = BundleExample.Run,
};

if (args.Length > 0 && !examples.ContainsKey(args[0]))
{
    Console.Error.WriteLine($"Usage: Blocks [{string.Join(" | ", examples.Keys)}] [FILE]");
    return 2;
}

try
{
    return (args is [var name, .. var rest] ? examples[name](rest) : examples.Values.All(run => run([]))) ? 0 : 1;
}
catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
