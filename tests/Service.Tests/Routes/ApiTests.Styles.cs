using System.Net;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Fact]
    public async Task A_styles_name_can_change_and_nothing_else()
    {
        string path = $"/v1/styles/{(await StoreAsync(("method", "probe"), ("source", Upload.Text("a")), ("name", "Old"))).Id}";
        Assert.Equal("Ink 火", (await Api.PatchAsync(path, Client.Json(new { name = "Ink 火" })).ReadAsync<StoredStyle>()).Name);
        await Api.PatchAsync(path, Client.Form(("name", "New"), ("seed", 1))).RefusedAsync("seed", "cannot be changed");
        await Api.PatchAsync(path, Client.Json(new { name = "two\nlines" })).RefusedAsync("name", "one line");
        await Api.PatchAsync(path, Client.Json(new { })).RefusedAsync("name", "required");
        using Client other = await Service.NewKeyAsync();
        await other.PatchAsync(path, Client.Form(("name", "Mine"))).ProblemAsync(HttpStatusCode.NotFound, "not_found");
        Assert.Equal("Ink 火", (await Api.ReadAsync<StoredStyle>(path)).Name);
    }

    [Fact]
    public async Task A_style_is_stored_listed_fetched_and_deleted()
    {
        Upload picture = Upload.Picture(2);
        StoredStyle style =
            await StoreAsync(("method", "guided"), ("name", "Ink <&> 墨"), ("source", Upload.Picture(1)), ("style", picture), ("weight", 2));
        Assert.Equal(("Ink <&> 墨", "guided", "[2]"), (style.Name, style.Method, Assert.Single(style.Options).Value!.ToString()));
        Assert.True(style.Files is [{ Field: "source" }, { Field: "style", FileName: "picture.png", ContentType: "image/png" }]);
        Assert.Equal(picture.Content, await Api.GetByteArrayAsync(style.Files[1].Url));
        Assert.Equal(style.Files, (await Api.ReadAsync<StoredStyle>($"/v1/styles/{style.Id}")).Files);
        await Api.GetAsync($"/v1/styles/{style.Id}/files/2").ProblemAsync(HttpStatusCode.NotFound, "not_found");

        await StoreAsync(("method", "probe"), ("source", Upload.Text("a")));
        Assert.Equal(2, (await Api.ReadAsync<Page<StoredStyle>>("/v1/styles")).Items.Count);
        Assert.Equal(style.Id, Assert.Single((await Api.ReadAsync<Page<StoredStyle>>("/v1/styles?method=guided")).Items).Id);

        await Api.DeleteAsync($"/v1/styles/{style.Id}").ExpectAsync(HttpStatusCode.NoContent);
        await Api.GetAsync($"/v1/styles/{style.Id}").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        Assert.Empty(await Service.BlobsAsync(style.Id));
    }

    [Fact]
    public async Task A_job_from_a_style_gives_the_same_file_as_one_with_its_files()
    {
        (string, object)[] example = [("source", Upload.Picture(1)), ("style", Upload.Picture(2)), ("weight", 5)];
        StoredStyle style = await StoreAsync([("method", "guided"), .. example]);
        Assert.Equal(await ResultAsync(example), await ResultAsync(("styleId", style.Id)));

        async Task<string> ResultAsync(params (string, object)[] fields) => (await Api.EndedAsync(
            await Api.PostAsync("/v1/jobs/guided", Client.Form([.. fields, ("target", Upload.Picture(3))]))
                .ReadAsync<Job>(HttpStatusCode.Accepted))).Outputs[0].Sha256;
    }

    [Fact]
    public async Task A_styles_values_are_defaults_and_deleting_it_breaks_no_accepted_job()
    {
        StoredStyle style = await StoreAsync(
            ("method", "probe"), ("source", Upload.Text("b", "010.png")), ("source", Upload.Text("a", "002.png")), ("weight", 1),
            ("weight", 2), ("seed", 9));
        Backstage blocker = Service.NewStage();
        await Api.SubmitAsync(blocker.Field);
        await blocker.StartedAsync();
        Job job = await Api.SubmitAsync(("styleId", style.Id), ("weight", 7), ("seed", ""));
        await Api.DeleteAsync($"/v1/styles/{style.Id}").ExpectAsync(HttpStatusCode.NoContent);
        blocker.Cue(0);

        Assert.Equal(style.Id, job.StyleId);
        Assert.True(await Api.EchoAsync(job) is { Sources: ["b", "a"], FileNames: ["010.png", "002.png"], Weights: [7], Seed: 9 });
        await Api.PostProbeAsync(Client.Form(("styleId", style.Id))).RefusedAsync("styleId", "no style");
    }

    [Fact]
    public async Task A_bad_style_is_refused_by_name()
    {
        (string, object)[] good = [("method", "guided"), ("source", Upload.Picture(1)), ("style", Upload.Picture(2))];
        await Post(good[1..]).RefusedAsync("method", "required");
        await Post(good[..2]).RefusedAsync("style", "required");
        await Post([.. good, ("target", Upload.Picture(3))]).RefusedAsync("target", "each job");
        await Post([.. good, ("source", new Upload(Upload.Picture(1).Content[..900]))]).RefusedAsync("source", "truncated");
        await Post([.. good, ("weight", "0,5")]).RefusedAsync("weight", "0.5");
        await Post([.. good, ("colour", "red")]).RefusedAsync("colour", "not a field");
        await Post([.. good, ("name", "a\0b")]).RefusedAsync("name", "control");
        Assert.Empty((await Api.ReadAsync<Page<StoredStyle>>("/v1/styles")).Items);

        StoredStyle style = await StoreAsync(good);
        await Api.PostProbeAsync(Client.Form(("styleId", style.Id))).RefusedAsync("styleId", "probe does not take");
        await Api.PostAsync("/v1/jobs/guided", Client.Form(("styleId", style.Id), good[2], ("target", Upload.Picture(3))))
            .RefusedAsync("styleId", "supplies style");

        Task<HttpResponseMessage> Post((string, object)[] fields) => Api.PostAsync("/v1/styles", Client.Form(fields));
    }

    private Task<StoredStyle> StoreAsync(params (string, object)[] fields) =>
        Api.PostAsync("/v1/styles", Client.Form(fields)).ReadAsync<StoredStyle>(HttpStatusCode.Created);
}
