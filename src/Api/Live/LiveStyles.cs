using Likewise.Api.Access;
using Likewise.Api.Files;
using Likewise.Api.Forms;
using Likewise.Api.Jobs;
using Likewise.Api.Styles;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Portrait;
using Likewise.Methods.Requests;
using Likewise.Service.Blobs;
using Likewise.StyleBlit;

namespace Likewise.Api.Live;

/// <summary>Turns a session's settings, which are a portrait job's fields without a target, into a painter.</summary>
internal sealed class LiveStyles(
    StyleLibrary styles, FileReferences references, DecodingBudget budget, Scratch scratch, Limits limits, ApiSettings settings)
{
    public async Task<LivePainter> PrepareAsync(byte[] json, HttpRequest request, CancellationToken cancellation)
    {
        string owner = Gate.OwnerOf(request);
        using TemporaryFolder folder = scratch.NewFolder();
        var sent = new SentForm(folder.Path, [LivePortrait.Method]);
        JsonBody.Read(json, sent);
        IEnumerable<string> fields = sent.Form.Values.Select(value => value.Field).Concat(sent.Form.Files.Select(file => file.Field));
        if (fields.FirstOrDefault(LivePortrait.IsOnlyForJobs) is { } idle)
        {
            throw new BadInputException(idle, "applies to a job, not to live frames");
        }

        Form form = (await references.ResolveAsync(sent, request)).Without(JobFields.StyleId);
        if (sent.Form.Single(JobFields.StyleId) is { } id)
        {
            form = await styles.ApplyAsync(owner, id.Trim(), LivePortrait.Method, form, folder.Path, cancellation);
        }

        LivePortrait portrait = await budget.ReadHeadersAsync(owner, () => new LivePortrait(form, limits, cancellation), cancellation);
        if (!budget.HasRoomFor(portrait.Cost))
        {
            throw new BadInputException("style", "has more pixels than the API may decode; shrink it for live frames");
        }

        return await budget.RunAsync(owner, portrait.Cost, () => Painter(portrait), cancellation);
    }

    private LivePainter Painter(LivePortrait portrait)
    {
        var tracker = new FaceTracker(FaceModel.Default, new() { MaxFaces = portrait.Options.MaxFaces });
        return new(tracker, new(portrait.PrepareStyle(), portrait.Options), settings.MaxLivePixels);
    }
}
