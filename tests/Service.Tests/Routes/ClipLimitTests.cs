using System.Net;
using Likewise.Api;
using Likewise.Api.Clips;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public sealed class ClipLimitTests
{
    [Fact]
    public async Task One_key_cannot_hold_every_place_nor_queue_without_end()
    {
        using var turns = new ClipTurns(new ApiSettings());
        var release = new TaskCompletionSource<int>();
        Task<int>[] held = [.. Enumerable.Range(0, 202).Select(_ => turns.RunAsync("greedy", _ => release.Task, CancellationToken.None))];
        var refusal = await Assert.ThrowsAsync<ProblemException>(() => turns.RunAsync("greedy", _ => release.Task, CancellationToken.None));
        Assert.Equal(429, refusal.Status);
        Assert.Equal(7, await turns.RunAsync("other", _ => Task.FromResult(7), CancellationToken.None).WaitAsync(Eventually.Limit));
        release.SetResult(0);
        await Task.WhenAll(held);
    }

    [Fact]
    public async Task Reading_is_stopped_at_the_time_limit()
    {
        using var turns = new ClipTurns(new() { ClipSeconds = 0.01 });
        var refusal = await Assert.ThrowsAsync<ProblemException>(() =>
            turns.RunAsync("key", new TaskCompletionSource<int>().Task.WaitAsync, CancellationToken.None).WaitAsync(Eventually.Limit));
        Assert.Equal(((int)HttpStatusCode.UnprocessableEntity, "too_slow"), (refusal.Status, refusal.Code));
    }
}
