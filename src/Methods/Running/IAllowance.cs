namespace Likewise.Methods.Running;

/// <summary>A shared host's say in what a request costs. It hears each estimate before the cost is paid, and may wait or throw.</summary>
public interface IAllowance
{
    /// <param name="field">The field to blame.</param>
    /// <param name="coreSeconds">The whole job's time on one core.</param>
    void AllowWork(string field, double coreSeconds);

    /// <param name="jobBytes">The most that the job holds at once.</param>
    /// <param name="preparingBytes">The most that <see cref="Method.Prepare"/> alone holds.</param>
    void AllowMemory(long jobBytes, long preparingBytes);
}
