using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Specs;
using static Likewise.Methods.Specs.Rule;

namespace Likewise.Methods.Photos;

internal static class BatchRules
{
    public static IEnumerable<FieldRule> Of(Method method)
    {
        InputSpec target = PhotoMethod.TargetOf(method);
        var format = (ChoiceOption)method.Options.First(option => option.Name == CommonOptions.FormatName);
        FieldCondition isBatch = target.Is(Zip);
        if (PhotoMethod.TakesClips(method))
        {
            isBatch = PhotoMethod.Batch.Is(True);
            yield return Idle([PhotoMethod.Batch], when: [target.IsNot(Zip)], "applies only to a zip or a folder");
            yield return Idle([ClipOptions.Fps], when: [isBatch], "applies only to a zip of frames, not to a batch");
        }
        else
        {
            yield return Barred(format, [Zip], when: [target.IsNot(Zip)], "the result is a still");
        }

        yield return Barred(format, [.. format.Choices.Except([Zip])], when: [isBatch], "a batch gives a zip");

        // Such are a photo's landmarks, segments and labels.
        InputSpec[] own =
            [.. method.Inputs.Where(input => input != target && input.Name.StartsWith(target.Name, StringComparison.Ordinal))];
        if (own.Length > 0)
        {
            yield return Idle(own, when: [isBatch], "belongs to one photo, so it cannot apply to a batch");
        }
    }
}
