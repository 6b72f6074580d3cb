using Likewise.Methods.Planning;

namespace Likewise.Methods.Photos;

/// <param name="Estimate">For all the photos, one after another.</param>
/// <param name="PartEnds">For each run of photos, the place in the zip that follows its last.</param>
internal sealed record BatchPlan(Estimate Estimate, int[] PartEnds) : JobPlan(Estimate);
