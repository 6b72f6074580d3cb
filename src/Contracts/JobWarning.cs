using System.ComponentModel;

namespace Likewise.Contracts;

[Description("Something that the method had to guess, or doubts. The job still ran.")]
public sealed record JobWarning(
    [property: Description("One of `WarningCode`, or a code of a later release.")] string Code,
    [property: Description("The form field that it concerns.")] string Field,
    string Message);
