using Likewise.Contracts;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods;

/// <summary>
/// A catalog entry. Its route, OpenAPI form, CLI command and web form all follow from it. It lists its fields when first asked, so
/// that a command loads only its own.
/// </summary>
public abstract class Method
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    public abstract IReadOnlyList<InputSpec> Inputs { get; }

    public abstract IReadOnlyList<OptionSpec> Options { get; }

    /// <summary>Which fields go together. A request is held to them before it is planned, and <c>/v1/methods</c> shows them.</summary>
    public virtual IReadOnlyList<FieldRule> Rules => [];

    /// <summary>Whether its work looks in <see cref="RunContext.Earlier"/>, so that hosts let users name an earlier run.</summary>
    public virtual bool ReusesWork => false;

    /// <summary>Small jobs that an idle worker runs, so that its <see cref="RecentCache"/> has their examples before anyone asks.</summary>
    public virtual IEnumerable<MethodRequest> RequestsToCache => [];

    /// <summary>Settles the options and estimates the job from its files' headers. It decodes nothing, and runs once for a job.</summary>
    /// <exception cref="BadInputException">The request cannot be run.</exception>
    public abstract JobPlan Plan(MethodRequest request, InputReader reader);

    /// <summary>The work that checks and runs a plan. It reads no file until it is asked to do either.</summary>
    public abstract Work Open(JobPlan plan, MethodRequest request, InputReader reader);

    /// <summary>
    /// Runs the method's code on a few made-up pixels, so that no job waits for it to be loaded or compiled. An idle worker calls
    /// this, and so does the command line, on a spare core while the inputs are read.
    /// </summary>
    public virtual void WarmUp()
    {
    }
}
