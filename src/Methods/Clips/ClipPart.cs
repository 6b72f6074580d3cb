using Likewise.Methods.Files;
using Likewise.Methods.Planning;

namespace Likewise.Methods.Clips;

/// <summary>What one worker makes of a clip in one go.</summary>
/// <param name="Segments">Neighbouring stretches of the result, each of which is encoded on its own.</param>
/// <param name="Effort">Its time, in any unit that the job's parts share.</param>
internal sealed record ClipPart(Stretch[] Segments, double Effort)
{
    /// <summary>The share of a job's time that goes to joining its segments.</summary>
    public const double JoiningShare = 0.03;

    /// <summary>In a part without segments: the frames that it studies for the parts that need it.</summary>
    public Stretch? Scouted { get; init; }

    /// <summary>See <see cref="JobPlan.PartNeeds"/>.</summary>
    public int[] Needs { get; init; } = [];

    /// <summary>The plan with these parts. A single one is no part, but the whole job.</summary>
    public static JobPlan Into(JobPlan plan, List<ClipPart> parts)
    {
        if (parts.Count < 2)
        {
            return plan;
        }

        double effort = parts.Sum(part => part.Effort);
        Dictionary<int, int[]> needs = [];
        for (int i = 0; i < parts.Count; i++)
        {
            if (parts[i].Needs.Length > 0)
            {
                needs[i] = parts[i].Needs;
            }
        }

        return plan with { PartShares = parts.ConvertAll(part => (1 - JoiningShare) * part.Effort / effort), PartNeeds = needs };
    }
}
