using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Surroundings;

public sealed class ComposeTests
{
    [Fact]
    public void Each_worker_has_a_memory_limit_to_budget_by() => Assert.Matches(
        @"(?m)^  worker:\n(    .*\n)*    mem_limit: \$\{WORKER_MEMORY:-\d+g\}$",
        File.ReadAllText(Path.Combine(Child.Repository, "deploy/docker-compose.yml")));
}
