using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Cli;

/// <summary>What <c>-o</c> names: a file, or a folder for frames.</summary>
internal interface IDestination
{
    /// <summary>Sets the form's format to the one that it takes.</summary>
    Form WithFormat(Method method, Form form);

    /// <summary>Comes before any work.</summary>
    /// <param name="files">The inputs that are one file each.</param>
    /// <param name="frames">The files of the inputs that are sequences.</param>
    void RefuseToOverwrite(IReadOnlyList<FormFile> files, IReadOnlyList<FormFile> frames);

    /// <summary>Moves the outputs to their places, and returns these.</summary>
    IReadOnlyList<OutputFile> Receive(IReadOnlyList<OutputFile> outputs);
}
