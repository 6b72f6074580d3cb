namespace Likewise.Methods.Requests;

/// <summary>A request as it arrived, from a multipart body or a command line. Repeated fields keep their order.</summary>
public sealed record Form(IReadOnlyList<FormValue> Values, IReadOnlyList<FormFile> Files);

public sealed record FormValue(string Field, string Text);

/// <param name="Field">The form field that it came in.</param>
/// <param name="Path">Where the content lies on this machine.</param>
/// <param name="FileName">What the user called it. It is text, never a path to open.</param>
public sealed record FormFile(string Field, string Path, string FileName);
