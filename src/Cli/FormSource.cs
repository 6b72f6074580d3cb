using Likewise.Methods;
using Likewise.Methods.Requests;

namespace Likewise.Cli;

/// <summary>Adds fields to a method's form from somewhere other than the command line.</summary>
internal abstract class FormSource
{
    public abstract IEnumerable<(string Term, string Meaning)> Help { get; }

    /// <summary>Takes its own flags. Returns null when none is given, else the step that completes the form using a scratch folder.</summary>
    public abstract Func<Form, string, Form>? Take(Method method, Flags flags);
}
