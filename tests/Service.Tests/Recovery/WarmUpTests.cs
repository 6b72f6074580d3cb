using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Service.Blobs;
using Likewise.Service.Tests.Harness;
using Likewise.Worker;
using Likewise.Worker.Steps;
using Likewise.Worker.Upkeep;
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
            [method, method], service.Get<StepRunner>(), service.Get<Scratch>(), service.Get<RecentCache>(), service.Get<Limits>(),
            service.Get<WorkerSettings>(), service.Get<ILogger<WarmUp>>());

        await warmUp.StartAsync(stopping.Token);

        Assert.Null(await Record.ExceptionAsync(() => warmUp.ExecuteTask!));
        Assert.Equal(1, method.WarmUps);
    }

    private sealed class Warming(Action warmUp) : Method
    {
        public int WarmUps { get; private set; }

        public override string Name => "warming";

        public override string Summary => "Only warms up.";

        public override IReadOnlyList<InputSpec> Inputs => [];

        public override IReadOnlyList<OptionSpec> Options => [];

        public override JobPlan Plan(MethodRequest request, InputReader reader) => throw new NotSupportedException();

        public override Work Open(JobPlan plan, MethodRequest request, InputReader reader) => throw new NotSupportedException();

        public override void WarmUp()
        {
            WarmUps++;
            warmUp();
        }
    }
}
