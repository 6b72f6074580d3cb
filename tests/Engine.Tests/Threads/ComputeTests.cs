using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Threads;

public class ComputeTests
{
    [Fact]
    public void Every_task_runs_once_while_other_jobs_share_the_threads() => Parallel.For(0, 4, job =>
    {
        for (int count = 0; count < 200; count++)
        {
            int[] runs = new int[count];
            new Compute { Threads = job + 1 }.For(count, i => Interlocked.Increment(ref runs[i]));
            Assert.Equal(count, runs.Count(times => times == 1));
        }
    });

    [Fact]
    public void A_tasks_exception_arrives_unwrapped() =>
        Assert.Throws<FormatException>(() => new Compute { Threads = 4 }.For(50, i => _ = i == 31 ? throw new FormatException() : i));

    [Fact]
    public void A_steps_progress_fills_its_part_of_the_whole()
    {
        double seen = 0;
        new Compute { Progress = done => seen = done }.Step(0.5, 1).Step(0, 0.5).Report(0.5);
        Assert.Equal(0.625, seen);
    }
}
