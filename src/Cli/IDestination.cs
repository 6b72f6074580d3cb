using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Cli;

/// <summary>What <c>-o</c> names: a file, or a folder for frames.</summary>
internal interface IDestination
{
    /// <summary>What the user should know of how the outputs were received.</summary>
    IReadOnlyList<JobWarning> Warnings => [];

    /// <summary>Sets the form's format to the one that it takes.</summary>
    Form WithFormat(Method method, Form form);

    /// <summary>Comes before any work.</summary>
    /// <param name="form">The job, whose sequences have become zips.</param>
    /// <param name="frames">The files of those sequences.</param>
    void RefuseToOverwrite(Form form, IReadOnlyList<FormFile> frames);

    /// <summary>Is told what the job will make.</summary>
    void Expect(JobPlan plan)
    {
    }

    /// <summary>Moves the outputs to their places, and returns these.</summary>
    IReadOnlyList<OutputFile> Receive(IReadOnlyList<OutputFile> outputs);
}
