using Hangfire;

namespace Likewise.Service.Queue;

/// <summary>What Hangfire calls. Tickets hold this name and signature, so a change needs a migration that deletes them.</summary>
public interface IStepRunner
{
    // Attempts are counted in our own table, and the sweep repeats whatever is lost.
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    [JobDisplayName("Job {0}, step {1}")]
    void Run(string jobId, int index);
}
