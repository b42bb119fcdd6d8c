using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Problems;

/// <summary>Reads the attributes that say how a problem is solved, as code that makes those objects.</summary>
internal static class ScheduleReader
{
    public static string Backtracking(Target target) =>
        target.Type.GetAttributes().FirstOrDefault(attribute => attribute.Name() == "Backtracking") is { } stated
            ? AttributeArguments.Creation(stated)
            : "new Dc::Backtracking()";

    public static string Schedule(Target target, IEnumerable<ISymbol> terms)
    {
        AttributeData[] schedules =
        [
            .. target.Type.GetAttributes()
                .Where(attribute => attribute.Name() is "PowerSchedule" or "AdaptiveSchedule" or "Schedule"),
        ];
        if (schedules.Length == 0)
        {
            return "new Dc::AdaptiveSchedule()";
        }

        if (schedules.Length > 1)
        {
            target.Report(Rules.Conflict, schedules[1].Where(), schedules[1].Name(), "a problem has one schedule");
        }

        CheckSmoothing(target, schedules[0], terms);
        return schedules[0].AttributeClass!.TypeArguments.FirstOrDefault() is { } own
            ? $"new {own.Code()}()"
            : AttributeArguments.Creation(schedules[0]);
    }

    private static void CheckSmoothing(Target target, AttributeData schedule, IEnumerable<ISymbol> terms)
    {
        const string Argument = "InitialSmoothing";
        foreach (ISymbol term in terms)
        {
            foreach (AttributeData penalty in term.GetAttributes())
            {
                double bound = PenaltyReader.InverseModulus(penalty) / 2;
                if (schedule.Stated(Argument) is double smoothing && bound > 0 && smoothing > bound)
                {
                    target.Report(Rules.SmoothingTooLarge, schedule.Where(Argument), Literals.Of(bound), term.Name);
                }
            }
        }
    }
}
