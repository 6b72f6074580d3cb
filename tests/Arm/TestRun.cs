using System.Reflection;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace Likewise.Arm;

/// <summary>
/// Runs xunit's tests in this process. It is their message sink and their options, all left at their defaults, and knows no sources.
/// </summary>
internal sealed class TestRun
    : Xunit.LongLivedMarshalByRefObject, IMessageSink, ITestFrameworkDiscoveryOptions, ITestFrameworkExecutionOptions,
    ISourceInformationProvider
{
    private readonly SemaphoreSlim _finished = new(0);
    private readonly List<ITestCase> _found = [];
    private int _passed;
    private int _failed;

    /// <summary>Whether every prefix starts the name of a test, and all those tests pass. Those with a Length trait take minutes.</summary>
    public static bool Passes(Assembly[] assemblies, string[] prefixes, bool withLong)
    {
        using var run = new TestRun();
        using var framework = new XunitTestFramework(run) { SourceInformationProvider = run };
        var unused = new HashSet<string>(prefixes);
        foreach (Assembly assembly in assemblies)
        {
            run._found.Clear();
            framework.GetDiscoverer(Reflector.Wrap(assembly)).Find(includeSourceInformation: false, run, run);
            run._finished.Wait();
            run._found.RemoveAll(test => !withLong && test.Traits.ContainsKey("Length"));
            unused.RemoveWhere(prefix => run._found.Exists(test => Starts(test, prefix)));
            framework.GetExecutor(assembly.GetName()).RunTests(
                run._found.FindAll(test => prefixes.Any(prefix => Starts(test, prefix))), run, run);
            run._finished.Wait();
        }

        Console.WriteLine(
            $"On ARM: {run._passed} passed and {run._failed} failed{string.Concat(unused.Select(prefix => $"; no test is {prefix}"))}");
        return run._failed == 0 && unused.Count == 0;
    }

    public bool OnMessage(IMessageSinkMessage message)
    {
        switch (message)
        {
            case ITestCaseDiscoveryMessage found:
                _found.Add(found.TestCase);
                break;
            case ITestPassed:
                Interlocked.Increment(ref _passed);
                break;
            case IFailureInformation failure:
                Interlocked.Increment(ref _failed);
                Console.WriteLine($"Failed {(message as ITestFailed)?.Test.DisplayName}: {string.Join('\n', failure.Messages)}");
                break;
            case IDiscoveryCompleteMessage or ITestAssemblyFinished:
                _finished.Release();
                break;
        }

        return true;
    }

    public TValue GetValue<TValue>(string name) => default!;

    public void SetValue<TValue>(string name, TValue value) => throw new NotSupportedException();

    public ISourceInformation? GetSourceInformation(ITestCase testCase) => null;

    public void Dispose() => _finished.Dispose();

    private static bool Starts(ITestCase test, string prefix) => test.DisplayName.StartsWith(prefix, StringComparison.Ordinal);
}
