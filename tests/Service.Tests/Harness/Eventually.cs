using System.Diagnostics;

namespace Likewise.Service.Tests.Harness;

/// <summary>Waits for a condition. The limit only stops a hung test; it is no claim about speed.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static Task TrueAsync(Func<bool> condition, string what) => TrueAsync(() => Task.FromResult(condition()), what);

    public static Task TrueAsync(Func<Task<bool>> condition, string what) => GetAsync(condition, holds => holds, what);

    public static async Task<T> GetAsync<T>(Func<Task<T>> get, Func<T, bool> accept, string what)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(50))
        {
            T value = await get();
            if (accept(value))
            {
                return value;
            }

            Assert.True(clock.Elapsed < Limit, $"Gave up waiting for {what}. Last seen: {value}");
        }
    }
}
