using Likewise.Methods;
using Likewise.Methods.Requests;

namespace Likewise.Cli;

/// <summary>What <c>-o</c> names: a file, or a folder for frames.</summary>
internal interface IDestination
{
    /// <summary>Sets the form's format to the one that it takes.</summary>
    Form WithFormat(Method method, Form form);

    /// <summary>
    /// For an earlier command's job, whose inputs are unknown: refuses a result of another format, and to replace any file at all.
    /// </summary>
    /// <param name="outputs">Their names, the result's first.</param>
    void RequireFreePlaceFor(string[] outputs);

    /// <summary>Comes before any work.</summary>
    /// <param name="form">The job, whose sequences have become zips.</param>
    /// <param name="frames">The files of those sequences.</param>
    void RefuseToOverwrite(Form form, IReadOnlyList<FormFile> frames);

    /// <summary>Moves the outputs to their places. The report gets these, and what the user should know of the move.</summary>
    JobReport Receive(JobReport report);
}
