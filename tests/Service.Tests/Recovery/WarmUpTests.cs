using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Methods.Text;
using Likewise.Service.Jobs;
using Likewise.Service.Tests.Harness;
using Likewise.Worker.Steps;
using Likewise.Worker.Upkeep;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Likewise.Service.Tests.Recovery;

public sealed class WarmUpTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_warm_up_that_is_stopped_or_fails_leaves_the_host_no_fault(bool isStopped)
    {
        await using var service = new TestService();
        await service.StartAsync();
        using var stopping = new CancellationTokenSource();
        var method = new Warming(isStopped ? stopping.Cancel : () => throw new InvalidOperationException());
        using var warmUp = new WarmUp(
            [method, method], service.Get<StepRunner>(), service.Get<Rehearsal>(), service.Get<IHostApplicationLifetime>(),
            service.Get<ILogger<WarmUp>>());

        await warmUp.StartAsync(stopping.Token);

        Assert.Null(await Record.ExceptionAsync(() => warmUp.ExecuteTask!));
        Assert.Equal(1, method.WarmUps);
    }

    [Fact]
    public async Task The_rehearsal_takes_one_job_through_a_service_with_keys_and_leaves_nothing()
    {
        await using var service = new TestService();
        await service.StartAsync();
        await service.NewKeyAsync();
        var text = (TextMethod)Catalog.Find("text")!;
        Task ended = service.Get<Pulse>().Next;

        await service.Get<Rehearsal>().SubmitAsync(text, "neon", CancellationToken.None);

        Assert.True(ended.IsCompleted);
        Assert.Empty((await service.Get<JobStore>().ListAsync(Rehearsal.Owner, null, null, null, 10)).Items);
        Assert.Empty(await service.BlobsAsync());
    }

    private sealed class Warming(Action warmUp) : Method
    {
        public int WarmUps { get; private set; }

        public override string Name => "warming";

        public override string Summary => "Only warms up.";

        public override IReadOnlyList<InputSpec> Inputs => [];

        public override IReadOnlyList<OptionSpec> Options => [];

        public override Work Prepare(MethodRequest request, InputReader reader) => throw new NotSupportedException();

        public override void WarmUp()
        {
            WarmUps++;
            warmUp();
        }
    }
}
